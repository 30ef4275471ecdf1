# Headings that stand for a segment's key, besides the key itself. They are written without
# letter case, accents or punctuation. Two of one key may stand together: "Length L".
names:
  name: >-
    segment, section, reach, pipe, element, label, point, point name, node, anchor block, anchor, abschnitt, bezeichnung, punkt,
    nom, troncon, nombre, tramo, punto, nome, tratto, trecho, ponto, navn, seksjon, 管段, 名称
  length: >-
    len, axial length, slope length, true length, inclined length, developed length, lange, laenge,
    sloping length, sloped length, actual length, length along slope, length on slope, schraglange,
    schrage lange, longueur developpee, longueur reelle, longitud inclinada, longitud real,
    rohrlange, longueur, longitud, lunghezza, comprimento, lengde, langd, длина, 长度, 管长
  plan_length: >-
    horizontal length, horiz length, hor length, length in plan, length on plan, projected length,
    horizontal run, plan run, run in plan, horizontal projection, horizontale lange, horizontallange,
    grundrisslange, longueur horizontale, longitud horizontal, comprimento horizontal
  diameter: >-
    dia, diam, bore, inside diameter, inner diameter, internal diameter, inside dia, inner dia,
    internal dia, int dia, int diameter, pipe id, d in, inner, inside, internal, durchmesser,
    innendurchmesser, innen, diametre, diametre interieur, diametro, diametro interior,
    diametro interno, indre diameter, innvendig diameter, диаметр, 内径, 直径, start diameter,
    start dia, anfangsdurchmesser
  end_diameter: end dia, end bore, enddurchmesser
  outside_diameter: >-
    outer diameter, external diameter, outside dia, outer dia, external dia, ext dia, ext diameter,
    d out, outer, outside, external, aussendurchmesser, aussen, diametre exterieur, diametro exterior,
    diametro esterno, diametro externo, ytre diameter, utvendig diameter, 外径
  end_elevation: >-
    elevation, elev, level, altitude, pipe axis, centreline, centerline, reduced level, hohe, hoehe,
    centre line, center line, pipe centre, pipe center, c l, c l level, c l elevation,
    cote de l axe, rohrachse, rohrmitte,
    kote, achshohe, achskote, endhohe, endkote, cote, cota, quota, elevacion, elevacao, hoyde,
    sluttkote, отметка, 高程, 中心高程, 轴线高程, 末端高程, 终点高程
  start_elevation: anfangshohe, anfangskote, startkote, 起点高程
  chainage: >-
    ch, chain, station, stationing, sta, stn, distance, dist, cumulative distance, cumulative length,
    cum length, cum distance, reduced distance, distance from start, distance from intake,
    chainage from start, chainage from intake, horizontal distance, horizontal chainage,
    horizontal dist, horiz distance, horiz dist, hor distance, hor dist, plan distance, distance in plan,
    cumulative horizontal distance, cumulative slope distance, inclined distance, sloping distance,
    accumulated distance, accumulated length,
    horizontaldistanz, horizontalabstand, distance horizontale, distancia horizontal,
    plan chainage, slope distance, slope chainage, stationierung, kilometrierung, abscisse, pk,
    progresiva, progressiva, abscisa, distancia, distancia acumulada, pel, 桩号
  thickness: >-
    wall, wall thickness, thk, wall thk, thick, plate thickness, shell thickness, steel thickness,
    wanddicke, wandstarke, wandstaerke, blechdicke, dicke, epaisseur, espesor, spessore, espessura,
    tykkelse, veggtykkelse, godstykkelse, толщина, 壁厚
  material: >-
    mat, steel, steel grade, material grade, werkstoff, stahlsorte, materiau, matiere, acier, nuance,
    materiale, aco, материал, 材料, 材质
  material.yield_strength: yield, yield strength, yield stress, smys, streckgrenze
  material.tensile_strength: tensile, tensile strength, ultimate strength, uts, zugfestigkeit
  material.modulus: modulus, young s modulus, youngs modulus, elastic modulus, e modul
  material.poisson: poisson, poisson ratio, poisson s ratio
  lining.rock_modulus: rock modulus
  lining.rock_poisson: rock poisson
  lining.concrete_thickness: concrete thickness
  lining.concrete_modulus: concrete modulus
  lining.groundwater_level: >-
    groundwater, groundwater level, ground water, ground water level, groundwater elevation,
    groundwater table, ground water table, water table, water table level, water table elevation,
    gw level, phreatic level, grundwasser, grundwasserspiegel, grundwasserstand, bergwasserspiegel,
    nappe, niveau de la nappe, nappe phreatique, nivel freatico, grunnvannstand, 地下水位
  lining.grout_pressure: >-
    grout, grout pressure, grouting pressure, injection pressure, injektionsdruck, verpressdruck,
    pression d injection, presion de inyeccion, 灌浆压力
  lining.gap: liner gap, initial gap, gap ratio, radial gap, annular gap, relative gap
  stiffeners.spacing: >-
    stiffener spacing, ring spacing, stiffener ring spacing, stiffening ring spacing, stiffener pitch,
    ring pitch, spacing of stiffeners, spacing of rings, stiffener centres, ringabstand,
    steifenabstand, espacement des raidisseurs, 加劲环间距
  stiffeners.height: >-
    stiffener height, ring height, stiffener ring height, stiffening ring height, stiffener depth,
    ring depth, height of stiffeners, height of rings, ringhohe, steifenhohe,
    hauteur des raidisseurs, 加劲环高度
  stiffeners.thickness: >-
    stiffener thickness, ring thickness, stiffener ring thickness, stiffening ring thickness,
    stiffener thk, ring thk, thickness of stiffeners, thickness of rings, ringdicke, steifendicke,
    epaisseur des raidisseurs, 加劲环厚度
  span: >-
    saddle spacing, support spacing, pier spacing, saddle span, support span, saddle distance,
    support distance, saddle centres, spacing of saddles, spacing of supports, span between saddles,
    span between supports, span between piers, distance between saddles, distance between supports,
    stutzweite, stuetzweite, spannweite, auflagerabstand, stutzenabstand, 支墩间距
  temperature_change: >-
    temp change, temperature difference, temp difference, temp diff, temperature variation,
    temperature rise, temp rise, temperature drop, temperature range, temp range,
    change of temperature, change in temperature, temperaturanderung, temperaturdifferenz,
    ecart de temperature, variation de temperature, variacion de temperatura, 温差
  roughness: sand roughness, pipe roughness, rauheit, rauhigkeit, rauigkeit, rugosite, rugosidad, ruhet
  friction_factor: darcy, darcy f, darcy factor, darcy friction factor, lambda, λ
  manning: manning n, manning s n, mannings n
  hazen_williams: hazen williams c, hw c, c factor
  # The ends of friction's range. Hazen and Williams's C is greatest where the wall is smoothest.
  smooth.roughness: min roughness, minimum roughness, smooth sand roughness, smooth k, smooth ks, ks min
  rough.roughness: max roughness, maximum roughness, rough sand roughness, rough k, rough ks, ks max
  smooth.friction_factor: >-
    smooth f, smooth darcy, smooth darcy f, smooth lambda, smooth λ, f min, lambda min, λ min,
    min friction factor, minimum friction factor
  rough.friction_factor: >-
    rough f, rough darcy, rough darcy f, rough lambda, rough λ, f max, lambda max, λ max,
    max friction factor, maximum friction factor
  smooth.manning: smooth n, smooth manning n, smooth manning s n, min manning, min manning n, minimum manning n
  rough.manning: rough n, rough manning n, rough manning s n, max manning, max manning n, maximum manning n
  smooth.hazen_williams: smooth hazen williams c, smooth hw c, max hazen williams, max hazen williams c
  rough.hazen_williams: rough hazen williams c, rough hw c, min hazen williams, min hazen williams c
  loss_coefficient: loss coeff, minor loss, minor loss coefficient, local loss, k factor, zeta, ζ
  wave_speed: celerity, wave velocity, wave celerity, celerite
  corrosion_allowance: corrosion, corr allowance, korrosionszuschlag, rostzuschlag
  weld_efficiency: weld factor, joint efficiency, joint factor, weld joint efficiency
  pressure_rating: rating, rated pressure, pressure class, pn, nenndruck
  air_vent: vent, air valve, air release valve

# Symbols, which count only where the column's unit fits the key: t is a thickness in mm, and a
# mass in tonnes.
symbols:
  length: l
  plan_length: run
  diameter: d, di, d i, id, i d, ø, øi, φ
  outside_diameter: od, o d, do, d o, da, de, øa, øe
  end_elevation: z, el, rl, r l
  start_chainage: from
  chainage: to, x, rd, r d
  thickness: t, e, wt
  roughness: k, ks, k s, ε
  wave_speed: a, c
  corrosion_allowance: ca
  material: grade
  material.yield_strength: fy, re, reh
  material.tensile_strength: fu, rm
  span: span, span length, free span, portee, vano, luz, campata, vao, spenn, 跨度
  temperature_change: δt, δ t, dt, delta t, deltat
  lining.groundwater_level: gwl, g w l, gwt
  lining.gap: gap
  # A column headed `Bend` may as well hold a loss coefficient.
  bend: >-
    bend, bend angle, plan bend, plan bend angle, bend in plan, plan angle, angle in plan,
    horizontal bend, horizontal bend angle, horizontal angle, horiz bend, horiz angle, hor bend,
    deflection, deflection angle, horizontal deflection, horizontal deflection angle, plan deflection,
    turn, turn angle, turn in plan, horizontalwinkel, knickwinkel, ablenkwinkel, coude,
    angle en plan, angulo horizontal, deflexion, 平面转角, 水平转角

# Words that may stand beside a name and leave its meaning as it is: "Pipe centreline level".
fillers: >-
  pipe, penstock, segment, section, reach, axis, centreline, centerline, cl, along, at, of, the, rohr,
  centre, center, central, line, achse, rohrachse, rohrmitte, am, der, conduite, troncon, axe, du, tubo,
  trecho, eixo, eje, del, tuberia

# Words that say at which end of a segment an elevation or a chainage holds.
starts: start, from, upstream, us, inlet, anfang, von, debut, amont, inicial, montante, fra
ends: end, to, downstream, ds, out, outlet, ende, bis, fin, aval, final, jusante, slutt, til

# Words that say how a chainage is measured, in a heading or in the design.
ways:
  horizontal: horizontal, horizontally, horiz, plan, projected
  axis: axis, axial, along, slope, sloping, inclined, developed, centreline, centerline

# A heading with a word of the first list and none of the second may hold either a chainage or the
# run of each reach.
distances: distance, dist, distancia, horizontaldistanz, horizontalabstand
cumulative: cumulative, accumulated, cum, reduced, from, to, start, end, chainage, station, acumulada

# A column holds a loss coefficient if its heading has a loss symbol, or a loss and a factor, or
# just a fitting with either, and no unit of head: "Zeta inlet", "Wye loss coefficient", "Bend K".
loss_symbols: zeta, ζ, ξ, σk, σζ, σξ, verlustbeiwert, verlustbeiwerte
losses: loss, losses, verlust, perte, pertes, perdida, perdidas, perda
factors: >-
  coefficient, coefficients, coeff, coef, factor, factors, k, kb, kc, ke, kt, beiwert, coeficiente
fittings: >-
  bend, bends, elbow, elbows, valve, valves, gate, entrance, entry, inlet, intake, exit, outlet,
  trashrack, trash, rack, screen, contraction, expansion, enlargement, reducer, transition, taper,
  branch, bifurcation, wye, tee, junction, fitting, fittings, other, others, misc,
  butterfly, krummer, bogen, einlauf, rechen, armatur, coude, vanne, entree, grille, codo, valvula
totals: total, sum, overall, combined, σ, σk, σζ, σξ, summe, gesamt, somme, suma
not_losses: >-
  friction, darcy, manning, hazen, cumulative, cum, running, old, previous, angle, joint, weld,
  number, count, qty, quantity, reibung, frottement, lineaire, friccion

# These name the rows where no other column does.
identifiers: >-
  id, no, nr, number, item, pos, tag, segment id, segment no, section id, section no, point id,
  point no, peg, peg no, stake, pt, pipe id, pipe no, s no, sl no, sr no, lfd nr, 序号, 编号

# Words that make a heading mean something else than the key: the ground is not the pipe's axis.
others: >-
  ground, terrain, surface, invert, crown, obvert, soffit, top, bottom, water, nominal, horizontal,
  plan, required, min, minimum, max, maximum, corroded, net, old, previous, gelande, sohle, scheitel

# Columns that a review has no use for. Any other that is left unread earns a warning.
asides: >-
  remark, remarks, note, notes, comment, comments, description, bemerkung, bemerkungen, remarque,
  remarques, observations, observaciones, easting, northing, east, north, x, y, latitude, longitude,
  lat, lon, weight, mass, cost, price, slope, gradient, angle, bearing, date, drawing, revision, rev,
  status, supplier, surveyor, code, ground, terrain, cover, index, checked, volume, area, velocity

# Headings that suggest a key without being it.
suggestive:
  diameter: dn, nps, nb, radius, size
  end_elevation: invert, crown, height, drop
  manning: strickler, kst
  friction_factor: friction, fanning
