description: Two FAST flows keep alpha packets queued each, so they share a link 1 to 2.
duration: 20s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 12pkt/ms, delay: 5ms, queue: {type: droptail, limit: 500}}
flows:
  - {name: far, from: r1, to: r2, access: 1Gbps, rtt: 80ms, tcp: {type: fast, alpha: 50}}
  - {name: near, from: r1, to: r2, access: 1Gbps, rtt: 20ms, start: 100ms, tcp: {type: fast, alpha: 100}}
measure:
  - {from: 10s}
