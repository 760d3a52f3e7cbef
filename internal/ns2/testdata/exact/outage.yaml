description: The only route goes down, for less than its delay and then for seconds.
duration: 30s
links:
  - {from: a, to: b, rate: 5.713Mbps, delay: 2.371ms}
  - {name: neck, from: b, to: c, rate: 2.1371Mbps, delay: 23.713ms, queue: {limit: 21}}
flows:
  - {name: tcp, count: 2, stagger: 0.3137s, from: a, to: c, access: 31.77Mbps, tcp: {type: newreno, min_rto: 1s}}
  - {name: cbr, from: c, to: a, start: 0.1713s, traffic: {type: cbr, rate: 313.7kbps}}
events:
  - {at: 1.03s, link: neck, state: up}
  - {at: 5.137s, link: neck, state: down}
  - {at: 5.149s, link: neck, state: up}
  - {at: 11.31s, link: neck, state: down}
  - {at: 12.31s, link: neck, state: down}
  - {at: 15.71s, link: neck, state: up}
