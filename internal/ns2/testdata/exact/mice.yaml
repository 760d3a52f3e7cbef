description: Fresh connections of a constant size, with and without a request.
duration: 30s
links:
  - {from: a, to: b, rate: 2.1371Mbps, delay: 13.713ms, queue: {limit: 12}}
flows:
  - {name: onoff, from: a, to: b, access: 31.77Mbps, tcp: {type: newreno, min_rto: 1s}, traffic: {type: onoff, size: 61.5kB, idle: 171.3ms}}
  - {name: other, from: a, to: b, start: 0.3137s, access: 23.19Mbps, tcp: {type: tahoe, min_rto: 1s, delayed_ack: 97.31ms},
     traffic: {type: onoff, size: 33kB, idle: 213.7ms}}
  - {name: vegas, from: a, to: b, start: 0.713s, stop: 21.37s, tcp: {type: vegas, min_rto: 1s}, traffic: {type: onoff, size: 40kB, idle: 0}}
  - {name: web, from: b, to: a, start: 0.1713s, stop: 25.13s, access: 17.31Mbps, tcp: {type: reno, min_rto: 1s},
     traffic: {type: web, size: 23kB, idle: 37.13ms}}
  - {name: once, from: b, to: a, start: 1.371s, tcp: {type: tahoe, min_rto: 1s}, traffic: {type: transfer, size: 123456B}}
  - {name: late, count: 2, stagger: 5.13s, stop: 3.17s, from: b, to: a, start: 2.113s, tcp: {min_rto: 1s}}
