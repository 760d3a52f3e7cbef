description: Short web transfers join red-two-way, swept over their number and the round trip.
duration: 100s
links:
  - name: bottleneck
    from: r1
    to: r2
    rate: 9pkt/ms
    delay: 5ms
    queue: {type: red, limit: 2000, min_th: 50, max_th: 550, max_p: 0.1, weight: 0.0001, ecn: true, byte_mode: true}
flows:
  - {name: forth, count: 50, from: r1, to: r2, access: 1Gbps, rtt: 40ms, stagger: 20ms, tcp: &reno {type: reno, ecn: true}}
  - {name: back, count: 50, from: r2, to: r1, access: 1Gbps, rtt: 40ms, stagger: 20ms, tcp: *reno}
  - {name: web, count: 60, from: r1, to: r2, access: 1Gbps, rtt: 40ms, stagger: 5ms, tcp: *reno,
     traffic: {type: web, size: {exponential: 12kB}, idle: {exponential: 500ms}}}
measure:
  - {from: 40s}
sweep:
  vary:
    flows.web.count: [60, 180]
    flows.forth.rtt,flows.back.rtt,flows.web.rtt: [40ms, 200ms]
