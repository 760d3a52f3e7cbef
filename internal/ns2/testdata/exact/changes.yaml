description: The rate and the delay rise and fall; packets overtake each other.
duration: 20s
links:
  - {name: neck, from: a, to: b, rate: 2.1371Mbps, delay: 13.713ms, queue: {limit: 21}}
flows:
  - {name: reno, count: 2, stagger: 0.3137s, from: a, to: b, access: 31.77Mbps, rtt: 41.37ms, tcp: {type: newreno, min_rto: 1s}}
  - {name: vegas, from: b, to: a, start: 0.1713s, tcp: {type: vegas, min_rto: 1s}}
events:
  - {at: 3.137s, link: neck, rate: 4.7731Mbps}
  - {at: 6.311s, link: neck, delay: 31.117ms}
  - {at: 9.713s, link: neck, rate: 1.9113Mbps, delay: 3.171ms}
measure: [{to: 5s}, {from: 4s, to: 12s}]
