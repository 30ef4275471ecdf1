segment:
  cover:
    quantity: length
    # A survey gives a pipe on piers a cover under 0. For a tunnel that is refused.
    minimum: -1000
    maximum: 5000
    plausible: [-100, 2500]
    headings: [cover, rock cover, minimum cover, least cover, overburden, rock overburden,
               überdeckung, überlagerung, couverture, cobertura, overdekning, 埋深]
    surveyed: least
    description: A tunnel's least distance to the surface of the rock.
  ground_level:
    quantity: level
    minimum: -100000
    maximum: 100000
    plausible: [-2000, 9000]
    headings: [ground, ground level, ground elevation, end ground level, ground surface, terrain,
               terrain level, terrain elevation, surface level, surface elevation, rock surface,
               natural ground level, ngl, gl, gelände, geländehöhe, terrain naturel,
               cota terreno, terreng, 地面高程]
    surveyed: end
    description: The level of the ground straight above the downstream end.
  slope:
    quantity: angle
    minimum: 0
    exclusiveMaximum: 1.5707963
    # A column headed `Slope` is the pipe's own.
    headings: [valley slope, valley side slope, hillside slope, side slope, hangneigung]
    surveyed: greatest
    description: The slope of the valley's side over a tunnel.
  rock_density:
    quantity: density
    minimum: 1000
    maximum: 4000
    plausible: [1800, 3300]
    headings: [rock density]
    surveyed: least
    description: Of the rock over a tunnel; by default that of a `material` of rock, else 2650 kg/m³.
  minimum_stress:
    quantity: stress
    exclusiveMinimum: 0
    maximum: 1.5e+8
    plausible: [50000, 4.0e+7]
    headings: [minimum stress, min stress, minimum principal stress, minor principal stress,
               least stress, sigma 3, σ3]
    surveyed: least
    description: The rock's least principal stress, as measured. It replaces the estimate by cover.
