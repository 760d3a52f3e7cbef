description: The flows of delay-bias with near-equal round trips start together, so both learn their true baseRTT.
duration: 200s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 1.5Mbps, delay: 1ms, queue: {type: droptail, limit: 19}}
  - {name: s1, from: s1, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s2, from: s2, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s3, from: r2, to: s3, rate: 10Mbps, delay: 1ms}
  - {name: far, from: r2, to: s4, rate: 10Mbps, delay: 4ms}
flows:
  - {name: near, from: s1, to: s3,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
  - {name: far, from: s2, to: s4,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
