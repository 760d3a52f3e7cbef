description: Proportional Vegas over two links in series; a sweep of the second shows the bias against the group that crosses both.
duration: 10s
links:
  - {name: l1, from: n1, to: n2, rate: 20pkt/ms, delay: 1ms}
  - {name: l2, from: n2, to: n3, rate: 20pkt/ms, delay: 1ms}
flows: # each knows its baseRTT, which includes sending a packet and its ACK
  - {name: both, count: 10, from: n1, to: n3, tcp: {type: proportional-vegas, alpha: 3, base_rtt: 4.104ms}}
  - {name: first, count: 10, from: n1, to: n2, tcp: {type: proportional-vegas, alpha: 3, base_rtt: 2.052ms}}
  - {name: second, count: 10, from: n2, to: n3, tcp: {type: proportional-vegas, alpha: 3, base_rtt: 2.052ms}}
measure:
  - {from: 5s}
sweep:
  vary:
    links.l2.rate,flows.both.tcp.base_rtt,flows.second.tcp.base_rtt:
      - [5pkt/ms, 4.26ms, 2.208ms]
      - [10pkt/ms, 4.156ms, 2.104ms]
      - [20pkt/ms, 4.104ms, 2.052ms]
      - [40pkt/ms, 4.078ms, 2.026ms]
      - [100pkt/ms, 4.0624ms, 2.0104ms]
