description: In each of five delay classes, 10 long Vegas flows share the link with 40 that send 1 MB every few seconds.
duration: 30s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 2.4Gbps, delay: 5ms}
flows:
  - {name: c1, count: 10, from: r1, to: r2, access: 100Mbps, rtt: 15ms,
     tcp: &vegas {type: vegas, alpha: 2, beta: 2, round_diff: false}}
  - {name: c2, count: 10, from: r1, to: r2, access: 100Mbps, rtt: 15ms, tcp: *vegas}
  - {name: c3, count: 10, from: r1, to: r2, access: 100Mbps, rtt: 20ms, tcp: *vegas}
  - {name: c4, count: 10, from: r1, to: r2, access: 100Mbps, rtt: 30ms, tcp: *vegas}
  - {name: c5, count: 10, from: r1, to: r2, access: 100Mbps, rtt: 40ms, tcp: *vegas}
  - {name: mice1, count: 40, from: r1, to: r2, access: 100Mbps, rtt: 15ms, tcp: *vegas,
     traffic: &mice {type: onoff, size: {exponential: 1MB}, idle: {exponential: 3s}}}
  - {name: mice2, count: 40, from: r1, to: r2, access: 100Mbps, rtt: 15ms, tcp: *vegas, traffic: *mice}
  - {name: mice3, count: 40, from: r1, to: r2, access: 100Mbps, rtt: 20ms, tcp: *vegas, traffic: *mice}
  - {name: mice4, count: 40, from: r1, to: r2, access: 100Mbps, rtt: 30ms, tcp: *vegas, traffic: *mice}
  - {name: mice5, count: 40, from: r1, to: r2, access: 100Mbps, rtt: 40ms, tcp: *vegas, traffic: *mice}
measure:
  - {from: 15s}
