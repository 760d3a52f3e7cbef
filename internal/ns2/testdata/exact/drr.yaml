description: Round robin among large windows, a small one and ACKs.
duration: 10s
links:
  - {from: a, to: b, rate: 2.1371Mbps, delay: 13.713ms, queue: {type: drr, quantum: 700B}}
flows:
  - {name: large, count: 3, stagger: 0.3137s, from: a, to: b, access: 31.77Mbps, tcp: {min_rto: 2s, max_window: 30}}
  - {name: small, from: a, to: b, start: 0.713s, access: 13.71Mbps, tcp: {type: vegas, min_rto: 2s}}
  - {name: back, from: b, to: a, start: 0.1713s, access: 17.31Mbps, tcp: {min_rto: 2s, max_window: 12}}
