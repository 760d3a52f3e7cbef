description: A sweep of buffer-size over buffers of 10 to 600 packets, for Vegas and for Reno.
duration: 50s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 48Mbps, delay: 20ms, queue: {type: droptail, limit: 400}}
flows:
  - {name: all, count: 100, from: r1, to: r2, access: 10Mbps, rtt: 50ms, tcp: {type: vegas}}
measure:
  - {from: 0s}
  - {from: 10s}
sweep:
  vary:
    flows.all.tcp.type: [vegas, reno]
    links.bottleneck.queue.limit: [10, 25, 50, 100, 150, 200, 250, 300, 400, 500, 600]
