description: One Reno and one Vegas flow share a RED queue; a sweep shows that low thresholds favour Vegas.
duration: 100s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 10Mbps, delay: 4ms,
     queue: {type: red, limit: 25, min_th: 5, max_th: 10, gentle: false}}
flows:
  - {name: vegas, from: r1, to: r2, access: 100Mbps, rtt: 24ms,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
  - {name: reno, from: r1, to: r2, access: 100Mbps, rtt: 24ms, start: 0.5s,
     tcp: {type: reno, handshake: false, initial_window: 1, limited_transmit: false}}
sweep:
  vary:
    links.bottleneck.queue.min_th,links.bottleneck.queue.max_th: [[3, 6], [4, 8], [5, 10], [7, 14], [10, 20]]
  seeds: 5
