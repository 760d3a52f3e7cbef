description: A sweep of Reno over RED by load, capacity and round trip, to find where the queue starts to cycle.
duration: 130s
links:
  - name: bottleneck
    from: r1
    to: r2
    rate: 10pkt/ms
    delay: 5ms
    queue: {type: red, limit: 2000, min_th: 40, max_th: 540, max_p: 0.1, weight: 0.0001, ecn: true, byte_mode: true}
flows:
  - {name: all, count: 40, from: r1, to: r2, access: 1Gbps, rtt: 70ms, stagger: 20ms, tcp: {type: reno, ecn: true}}
measure:
  - {from: 30s}
sweep:
  vary:
    flows.all.count,links.bottleneck.rate:
      - [20, 8pkt/ms]
      - [30, 8pkt/ms]
      - [30, 12pkt/ms]
      - [40, 8pkt/ms]
      - [40, 10pkt/ms]
      - [50, 10pkt/ms]
      - [50, 15pkt/ms]
      - [60, 9pkt/ms]
      - [60, 12pkt/ms]
    flows.all.rtt: [50ms..120ms:10ms]
