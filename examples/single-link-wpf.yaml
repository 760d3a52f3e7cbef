description: The network of single-link-pf with a backlog in proportion to baseRTT, which gives longer flows more.
duration: 20s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 2.4Gbps, delay: 5ms}
flows:
  - {name: c1, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 15ms,
     tcp: &vegas {type: vegas, alpha: 0.2/ms, beta: 0.2/ms, round_diff: false}}
  - {name: c2, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 15ms, tcp: *vegas}
  - {name: c3, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 20ms, tcp: *vegas}
  - {name: c4, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 30ms, tcp: *vegas}
  - {name: c5, count: 50, from: r1, to: r2, access: 100Mbps, rtt: 40ms, tcp: *vegas}
measure:
  - {from: 10s}
