description: A sweep of delay-bias over the far flow's delay, for Vegas and for Reno.
duration: 200s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 1.5Mbps, delay: 1ms, queue: {type: droptail, limit: 19}}
  - {name: s1, from: s1, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s2, from: s2, to: r1, rate: 10Mbps, delay: 1ms}
  - {name: s3, from: r2, to: s3, rate: 10Mbps, delay: 1ms}
  - {name: far, from: r2, to: s4, rate: 10Mbps, delay: 58ms}
flows:
  - {name: near, from: s1, to: s3,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
  - {name: far, from: s2, to: s4, start: 0.5s,
     tcp: {type: vegas, handshake: false, initial_window: 1, limited_transmit: false}}
measure:
  - {from: 100s}
sweep:
  vary:
    flows.near.tcp.type,flows.far.tcp.type: [vegas, reno]
    links.far.delay: [4ms, 13ms, 22ms, 58ms, 148ms]
