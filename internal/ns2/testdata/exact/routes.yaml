description: Two routes tie, via picks a third, and routes change by order and by failure.
duration: 20s
links:
  - {name: upper, from: a, to: u, rate: 2.1371Mbps, delay: 7.13ms, queue: {limit: 21}}
  - {from: a, to: l, rate: 1.7713Mbps, delay: 3.71ms, queue: {limit: 17}}
  - {from: l, to: b, rate: 3.3171Mbps, delay: 7.13ms, queue: {limit: 17}}
  - {name: far, from: u, to: b, rate: 3.1713Mbps, delay: 3.71ms, queue: {limit: 21}}
  - {from: a, to: x, rate: 1.3171Mbps, delay: 17.37ms, queue: {limit: 13}}
  - {from: x, to: b, rate: 2.9137Mbps, delay: 11.73ms, queue: {limit: 13}}
flows:
  - {name: tied, count: 3, stagger: 0.3137s, from: a, to: b, access: 31.77Mbps, tcp: {type: newreno, min_rto: 1s}}
  - {name: pinned, from: a, to: b, via: [x], start: 0.1713s, access: 27.31Mbps, tcp: {type: vegas, min_rto: 1s}}
events:
  - {at: 4.137s, flow: tied.1, via: [x]}
  - {at: 7.317s, flow: pinned, via: [l]}
  - {at: 11.31s, link: far, state: down}
  - {at: 15.71s, link: far, state: up}
