description: The network of multilink-pf with a backlog in proportion to baseRTT, for weighted proportional fairness.
duration: 30s
links:
  - {name: LA, from: r0, to: r1, rate: 2.4Gbps, delay: 7ms}
  - {name: SF, from: r1, to: r2, rate: 2.4Gbps, delay: 29ms}
  - {name: CH, from: r2, to: r3, rate: 2.4Gbps, delay: 9ms}
flows:
  - {name: c1, count: 50, from: r0, to: r2, access: 100Mbps, rtt: 75ms,
     tcp: &vegas {type: vegas, alpha: 0.2/ms, beta: 0.2/ms, round_diff: false}}
  - {name: c2, count: 50, from: r1, to: r3, access: 100Mbps, rtt: 80ms, tcp: *vegas}
  - {name: c3, count: 50, from: r0, to: r1, access: 100Mbps, rtt: 15ms, tcp: *vegas}
  - {name: c4, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 60ms, tcp: *vegas}
  - {name: c5, count: 50, from: r2, to: r3, access: 100Mbps, rtt: 20ms, tcp: *vegas}
  - {name: c6, count: 50, from: r0, to: r3, access: 100Mbps, rtt: 100ms, tcp: *vegas}
measure:
  - {from: 20s}
