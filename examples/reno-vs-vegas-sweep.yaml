description: A sweep of reno-vs-vegas over the buffer, with one shared queue and with a queue for each flow.
duration: 200s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 1.5Mbps, delay: 4ms, queue: {type: droptail, limit: 24}}
flows:
  - {name: vegas, from: r1, to: r2, access: 10Mbps, rtt: 24ms,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
  - {name: reno, from: r1, to: r2, access: 10Mbps, rtt: 24ms, start: 0.5s,
     tcp: {type: reno, handshake: false, initial_window: 1, limited_transmit: false}}
sweep:
  vary:
    links.bottleneck.queue.type: [droptail, drr]
    links.bottleneck.queue.limit: [3, 6, 9, 14, 24, 49] # the buffer, less the packet being sent
