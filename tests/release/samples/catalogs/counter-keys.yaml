version: 1
family: counters
functions: [3]
models:
  - {name: counters-a, phases: 3}
tags:
  - group: All
    table: holding
    format: uint16
    tags:
      - {name: CurrentRatio, address: 0}
      - {name: VoltageRatio, address: 1, scale: 0.1}
      - {name: VoltageL1, address: 2}
      - {name: CurrentL1, address: 3}
      - {name: ActivePower, address: 4, format: int16}
      - group: Counters
        multiplier: [CurrentRatio, VoltageRatio]
        counter: resettable
        tags:
          - {name: ActiveEnergy, address: 5}
          - {name: ActiveEnergyExport, address: 6}
          - {name: Net, address: 7, format: int16, type: real, unit: kWh, counter: balance}
      - {name: Today, address: 8, unit: Wh}
