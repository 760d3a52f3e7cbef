description: A sweep of vegas-stability over its three cases, for Vegas and for stabilized Vegas.
duration: 120s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 100pkt/ms, delay: 5ms, queue: {type: droptail, limit: 20000}}
flows:
  - {name: all, count: 100, from: r1, to: r2, access: 10Gbps, tcp: {type: vegas, alpha: 20, beta: 20, round_diff: false}}
measure:
  - {from: 100s}
sweep:
  vary:
    flows.all.tcp:
      - {type: vegas, alpha: 20, beta: 20, round_diff: false}
      - {type: stabilized-vegas, alpha: 20}
    links.bottleneck.rate,links.bottleneck.delay,duration,measure.0.from:
      - [100pkt/ms, 5ms, 120s, 100s]  # (a)
      - [1000pkt/ms, 5ms, 15s, 10s]   # (b)
      - [100pkt/ms, 50ms, 120s, 100s] # (c)
