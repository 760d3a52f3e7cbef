description: Vegas's whole first window is lost, and the resend of packet 0 clears its send times.
duration: 20s
packet_size: 1500B
measure: [{from: 5s, to: 15s}]
links:
  - {from: r0, to: r1, rate: 2.521654Mbps, delay: 12.526185ms, queue: {limit: 15}}
flows:
  - {name: f0, from: r1, to: r0, start: 1.142285s, access: {rate: 8.145885e1Mbps, delay: 9.130174ms}, tcp: {type: reno, min_rto: 1s, handshake: false, limited_transmit: false}}
  - {name: f1, from: r0, to: r1, start: 2.080739s, tcp: {type: reno, min_rto: 1s, initial_window: 3}}
  - {name: f2, from: r1, to: r0, start: 0.308823s, access: {rate: 9.030539e1Mbps, delay: 6.193765ms}, tcp: {type: vegas, min_rto: 1s, handshake: false, limited_transmit: false, initial_window: 6}}
  - {name: f3, from: r1, to: r0, start: 0.126923s, tcp: {type: newreno, min_rto: 1s, limited_transmit: false}}
