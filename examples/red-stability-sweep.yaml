description: A sweep of red-stability over round trips of 40 to 200 ms, and both ways of spacing RED's marks.
duration: 100s
links:
  - name: bottleneck
    from: r1
    to: r2
    rate: 9pkt/ms
    delay: 5ms
    queue: {type: red, limit: 2000, min_th: 50, max_th: 550, max_p: 0.1, weight: 0.0001, ecn: true, byte_mode: true}
flows:
  - {name: all, count: 50, from: r1, to: r2, access: 1Gbps, rtt: 40ms, stagger: 20ms, tcp: {type: reno, ecn: true}}
measure:
  - {from: 40s}
sweep:
  vary:
    flows.all.rtt,links.bottleneck.queue.wait:
      [[40ms, true], [80ms, true], [100ms, true], [120ms, true], [200ms, true], [40ms, false]]
  seeds: 3
