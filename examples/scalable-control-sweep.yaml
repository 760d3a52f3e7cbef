description: A sweep of scalable-control over the round trips at which RED is steady and cycles.
duration: 100s
links:
  - name: bottleneck
    from: r1
    to: r2
    rate: 9pkt/ms
    delay: 5ms
    queue: {type: virtual-queue, limit: 2000, utilization: 0.95}
    reverse_queue: droptail
flows:
  - {name: all, count: 50, from: r1, to: r2, access: 1Gbps, rtt: 200ms, stagger: 20ms,
     tcp: {type: scalable-control, max_rate: 1pkt/ms}}
measure:
  - {from: 40s}
sweep:
  vary:
    flows.all.rtt: [40ms, 200ms]
