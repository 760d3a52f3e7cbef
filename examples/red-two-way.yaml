description: The network of red-stability with 50 Reno flows each way, swept over two round trips; ACKs and data share both queues.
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
measure:
  - {from: 40s}
sweep:
  vary:
    flows.forth.rtt,flows.back.rtt: [40ms, 200ms]
