description: The flows of persistent-congestion are told their baseRTT, so each adds the same 20 packets to the queue.
duration: 100s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 48Mbps, delay: 3ms}
flows:
  - name: hosts
    count: 5
    from: r1
    to: r2
    access: 1600Mbps
    rtt: 10ms
    stagger: 20s
    tcp: {type: vegas, alpha: 2/ms, beta: 2/ms, round_diff: false, base_rtt: 10.18ms}
measure:
  - {from: 17s, to: 20s}
  - {from: 37s, to: 40s}
  - {from: 57s, to: 60s}
  - {from: 77s, to: 80s}
  - {from: 97s, to: 100s}
