description: Vegas adds REM's price to queueing delay, and so shares one marking and one drop-tail link with proportional fairness.
duration: 100s
links:
  - name: marking
    from: r0
    to: r1
    rate: 48Mbps
    delay: 3ms
    queue: {type: rem, phi: 1.1, mu: 0.5, gamma: 0.005, interval: 1ms, ecn: true}
    reverse_queue: droptail
  - {name: plain, from: r1, to: r2, rate: 48Mbps, delay: 3ms}
flows:
  - {name: both, from: r0, to: r2, access: 1600Mbps, rtt: 20ms,
     tcp: &vegas {type: vegas, alpha: 20, beta: 20, round_diff: false, price: both, phi: 1.1}}
  - {name: first, from: r0, to: r1, access: 1600Mbps, rtt: 10ms, tcp: *vegas}
  - {name: second, from: r1, to: r2, access: 1600Mbps, rtt: 10ms, tcp: *vegas}
measure:
  - {from: 40s}
