description: A sweep of delay-bias for Reno, with random send delays of up to one packet's time against phase effects.
duration: 200s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 1.5Mbps, delay: 1ms, queue: {type: droptail, limit: 19}}
  - {name: s1, from: s1, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s2, from: s2, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s3, from: r2, to: s3, rate: 10Mbps, delay: 1ms}
  - {name: far, from: r2, to: s4, rate: 10Mbps, delay: 58ms}
flows:
  - {name: near, from: s1, to: s3,
     tcp: {type: reno, handshake: false, initial_window: 1, limited_transmit: false, jitter: 5.33ms}}
  - {name: far, from: s2, to: s4, start: 0.5s,
     tcp: {type: reno, handshake: false, initial_window: 1, limited_transmit: false, jitter: 5.33ms}}
sweep:
  vary:
    links.far.delay: [4ms, 13ms, 22ms, 58ms, 148ms]
  seeds: 10
