version: 1
name: stored
description: "A little of everything that a stored scenario can hold."
duration: 3s
seed: 1
packet_size: 1000B
sample: 100ms
links:
  - name: red
    from: a
    to: b
    rate: 2Mbps
    delay: 5ms
    queue: {type: red, limit: 12, min_th: 2, max_th: 8, max_p: 0.1, weight: 0.05, gentle: true, wait: true, ecn: true, byte_mode: false, adaptive: false}
    reverse_queue: {type: droptail, limit: none}
    loss: 0
    reverse_loss: 0
  - name: rem
    from: b
    to: c
    rate: 1.5Mbps
    delay: 5ms
    queue: {type: rem, limit: 30, gamma: 0.05, phi: 1.001, mu: 0.1, target: 0, interval: 2ms, ecn: true}
    reverse_queue: {type: drr, limit: none, quantum: 1000B}
    loss: 0.002
    reverse_loss: 0
flows:
  - name: vegas
    count: 1
    from: a
    to: c
    access: 10Mbps
    rtt: 30ms
    start: 0s
    stagger: 0s
    stop: none
    tcp: {type: vegas, alpha: 0.1/ms, beta: 3, round_diff: true, gamma: 1, base_rtt: none, reroute_fix: {after: 100, block: 20, blocks: 4, rise: 0.2, max_rise: 100ms}, price: delay, phi: 1.001, mark_gain: 0.25, max_window: none, initial_window: 2, handshake: true, limited_transmit: true, min_rto: 200ms, delayed_ack: none, ecn: false, pacing: false, jitter: 0s}
    traffic: {type: bulk}
  - name: stable
    count: 1
    from: a
    to: c
    start: 0s
    stagger: 0s
    stop: none
    tcp: {type: stabilized-vegas, alpha: 2, a: 0.5, mu: 0.015, w: 1, gamma: 1, base_rtt: none, reroute_fix: false, price: delay, phi: 1.001, mark_gain: 0.25, max_window: none, initial_window: 2, handshake: true, limited_transmit: true, min_rto: 200ms, delayed_ack: none, ecn: false, pacing: false, jitter: 0s}
    traffic: {type: bulk}
  - name: sack
    count: 1
    from: a
    to: b
    start: 200ms
    stagger: 0s
    stop: 2.5s
    tcp: {type: sack, max_window: none, initial_window: 2, handshake: true, limited_transmit: true, min_rto: 200ms, delayed_ack: 100ms, ecn: true, pacing: false, jitter: 0s}
    traffic: {type: bulk}
  - name: mice
    count: 1
    from: a
    to: c
    start: 0s
    stagger: 0s
    stop: none
    tcp: {type: newreno, max_window: none, initial_window: 2, handshake: true, limited_transmit: true, min_rto: 200ms, delayed_ack: none, ecn: false, pacing: false, jitter: 0s}
    traffic: {type: onoff, size: {pareto: 5000B, shape: 1.5}, idle: {exponential: 100ms}}
  - name: noise
    count: 1
    from: c
    to: a
    start: 0s
    stagger: 0s
    stop: none
    traffic: {type: poisson, rate: 50kbps}
events:
  - {at: 2s, link: rem, rate: 1Mbps}
measure:
  - {from: 1s, to: 3s}
