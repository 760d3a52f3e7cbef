description: After a timeout, Vegas ends a recovery with a window of 0 and waits for its timer.
duration: 20s
packet_size: 1000B
measure: [{from: 5s, to: 15s}]
links:
  - {from: r0, to: r1, rate: 1.995458Mbps, delay: 2.917378ms, queue: {limit: 10}}
flows:
  - {name: f0, from: r1, to: r0, start: 2.987434s, access: {rate: 8.825579e1Mbps, delay: 3.549048ms}, tcp: {type: newreno, min_rto: 1s, limited_transmit: false, max_window: 27, delayed_ack: 5.618514e1ms}}
  - {name: f1, from: r0, to: r1, start: 1.866382s, access: {rate: 5.492646e1Mbps, delay: 8.292972ms}, traffic: {type: cbr, rate: 1.745390e2kbps}}
  - {name: f2, from: r0, to: r1, start: 1.650314s, stop: 12.028294s, tcp: {type: newreno, min_rto: 1s, initial_window: 4, delayed_ack: 7.739428e1ms}}
  - {name: f3, from: r0, to: r1, start: 2.317934s, access: {rate: 2.385735e1Mbps, delay: 6.778921ms}, tcp: {type: vegas, min_rto: 1s, delayed_ack: 16.162038e1ms}, traffic: {type: transfer, packets: 305}}
