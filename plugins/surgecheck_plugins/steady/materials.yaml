# Roughnesses are those of new pipe: less friction damps a surge less. A row of strengths holds up
# to its wall thickness, and past the last row the design must give them.
materials:
  - name: S235
    aliases: [S235JR, S235J0, S235J2]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for EN 10025-2 plate
    strengths:
      - {up_to: 16 mm, yield_strength: 235 MPa, tensile_strength: 360 MPa}
      - {up_to: 40 mm, yield_strength: 225 MPa, tensile_strength: 360 MPa}
      - {up_to: 100 mm, yield_strength: 215 MPa, tensile_strength: 360 MPa}
      - {up_to: 150 mm, yield_strength: 195 MPa, tensile_strength: 350 MPa}

  - name: S275
    aliases: [S275JR, S275J0, S275J2]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for EN 10025-2 plate
    strengths:
      - {up_to: 16 mm, yield_strength: 275 MPa, tensile_strength: 410 MPa}
      - {up_to: 40 mm, yield_strength: 265 MPa, tensile_strength: 410 MPa}
      - {up_to: 63 mm, yield_strength: 255 MPa, tensile_strength: 410 MPa}
      - {up_to: 80 mm, yield_strength: 245 MPa, tensile_strength: 410 MPa}
      - {up_to: 100 mm, yield_strength: 235 MPa, tensile_strength: 410 MPa}
      - {up_to: 150 mm, yield_strength: 225 MPa, tensile_strength: 400 MPa}

  - name: S355
    aliases: [S355JR, S355J0, S355J2, S355J2+N, S355K2, S355N, S355NL]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for EN 10025-2 plate
    strengths:
      - {up_to: 16 mm, yield_strength: 355 MPa, tensile_strength: 470 MPa}
      - {up_to: 40 mm, yield_strength: 345 MPa, tensile_strength: 470 MPa}
      - {up_to: 63 mm, yield_strength: 335 MPa, tensile_strength: 470 MPa}
      - {up_to: 80 mm, yield_strength: 325 MPa, tensile_strength: 470 MPa}
      - {up_to: 100 mm, yield_strength: 315 MPa, tensile_strength: 470 MPa}
      - {up_to: 150 mm, yield_strength: 295 MPa, tensile_strength: 450 MPa}

  - name: S460
    aliases: [S460N, S460NL]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for EN 10025-3 plate
    strengths:
      - {up_to: 16 mm, yield_strength: 460 MPa, tensile_strength: 540 MPa}
      - {up_to: 40 mm, yield_strength: 440 MPa, tensile_strength: 540 MPa}
      - {up_to: 63 mm, yield_strength: 430 MPa, tensile_strength: 540 MPa}
      - {up_to: 80 mm, yield_strength: 410 MPa, tensile_strength: 540 MPa}
      - {up_to: 100 mm, yield_strength: 400 MPa, tensile_strength: 540 MPa}
      - {up_to: 150 mm, yield_strength: 380 MPa, tensile_strength: 530 MPa}

  - name: S690
    aliases: [S690Q, S690QL, S690QL1]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for EN 10025-6 plate
    strengths:
      - {up_to: 50 mm, yield_strength: 690 MPa, tensile_strength: 770 MPa}
      - {up_to: 100 mm, yield_strength: 650 MPa, tensile_strength: 760 MPa}

  - name: A36
    aliases: [ASTM A36]
    family: steel
    modulus: 200 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for ASTM A36 plate
    strengths:
      - {up_to: 200 mm, yield_strength: 250 MPa, tensile_strength: 400 MPa}

  - name: A516-70
    aliases: [ASTM A516-70, A516 Grade 70, A516 Gr 70, ASTM A516 Grade 70, SA516-70]
    family: steel
    modulus: 200 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values for ASTM A516 plate
    strengths:
      - {up_to: 200 mm, yield_strength: 260 MPa, tensile_strength: 485 MPa}

  - name: steel
    aliases: [carbon steel, mild steel]
    family: steel
    modulus: 210 GPa
    poisson: 0.3
    allievi_k: 0.5
    roughness: 0.045 mm
    density: 7850 kg/m^3
    source: customary nominal values; the strengths depend on the grade

  - name: ductile-iron
    aliases: [ductile cast iron, DI, DIP, DICL, GGG, ductile]
    family: iron
    nominal: inside
    design_stress: 140 MPa
    modulus: 170 GPa
    poisson: 0.28
    roughness: 0.1 mm
    density: 7050 kg/m^3
    source: customary nominal values for lined pipe
    strengths:
      - {yield_strength: 300 MPa, tensile_strength: 420 MPa}

  - name: cast-iron
    aliases: [grey cast iron, gray cast iron]
    family: iron
    nominal: inside
    modulus: 100 GPa
    poisson: 0.25
    allievi_k: 1
    roughness: 0.26 mm
    density: 7200 kg/m^3
    source: customary nominal values

  - name: copper
    family: metal
    modulus: 120 GPa
    poisson: 0.34
    roughness: 0.0015 mm
    density: 8940 kg/m^3
    source: customary nominal values

  - name: lead
    family: metal
    modulus: 16 GPa
    poisson: 0.44
    allievi_k: 5
    roughness: 0.0015 mm
    density: 11340 kg/m^3
    source: customary nominal values

  - name: concrete
    aliases: [reinforced concrete]
    family: concrete
    nominal: inside
    modulus: 30 GPa
    poisson: 0.2
    allievi_k: 5
    roughness: 0.3 mm
    density: 2400 kg/m^3
    source: customary nominal values for a smooth finish

  - name: PE100
    aliases: [HDPE, HDPE100, PE100-RC, PE-HD, HDPE PE100]
    family: plastic
    nominal: outside
    design_stress: 8 MPa
    modulus: 1.1 GPa
    poisson: 0.45
    roughness: 0.007 mm
    density: 955 kg/m^3
    surge_factor: 2
    source: customary nominal values; the modulus is the short-term one

  - name: PE80
    aliases: [MDPE]
    family: plastic
    nominal: outside
    design_stress: 6.3 MPa
    modulus: 0.9 GPa
    poisson: 0.45
    roughness: 0.007 mm
    density: 945 kg/m^3
    surge_factor: 2
    source: customary nominal values; the modulus is the short-term one

  - name: PVC-U
    aliases: [PVC, uPVC]
    family: plastic
    nominal: outside
    design_stress: 10 MPa
    modulus: 3.0 GPa
    poisson: 0.4
    roughness: 0.0015 mm
    density: 1400 kg/m^3
    surge_factor: 1.6
    source: customary nominal values

  - name: GRP
    aliases: [GFRP, fibreglass, fiberglass, FRP, GFK]
    family: plastic
    nominal: inside
    poisson: 0.3
    roughness: 0.03 mm
    density: 1900 kg/m^3
    surge_factor: 1.4
    source: customary nominal values; the modulus depends on the laminate

  - name: rock
    aliases: [unlined rock]
    family: rock
    poisson: 0.25
    roughness: 100 mm
    source: customary nominal values for a carefully blasted tunnel
