description: The network of red-stability with round trips of 40 to 64 ms times 0.3, which is steady.
duration: 100s
links:
  - name: bottleneck
    from: r1
    to: r2
    rate: 9pkt/ms
    delay: 5ms
    queue: {type: red, limit: 2000, min_th: 50, max_th: 550, max_p: 0.1, weight: 0.0001, ecn: true, byte_mode: true}
flows:
  - &pair {name: d40, count: 2, from: r1, to: r2, access: 1Gbps, rtt: 12ms, stagger: 20ms, tcp: {type: reno, ecn: true}}
  - {<<: *pair, name: d41, rtt: 12.3ms, start: 40ms}
  - {<<: *pair, name: d42, rtt: 12.6ms, start: 80ms}
  - {<<: *pair, name: d43, rtt: 12.9ms, start: 120ms}
  - {<<: *pair, name: d44, rtt: 13.2ms, start: 160ms}
  - {<<: *pair, name: d45, rtt: 13.5ms, start: 200ms}
  - {<<: *pair, name: d46, rtt: 13.8ms, start: 240ms}
  - {<<: *pair, name: d47, rtt: 14.1ms, start: 280ms}
  - {<<: *pair, name: d48, rtt: 14.4ms, start: 320ms}
  - {<<: *pair, name: d49, rtt: 14.7ms, start: 360ms}
  - {<<: *pair, name: d50, rtt: 15ms, start: 400ms}
  - {<<: *pair, name: d51, rtt: 15.3ms, start: 440ms}
  - {<<: *pair, name: d52, rtt: 15.6ms, start: 480ms}
  - {<<: *pair, name: d53, rtt: 15.9ms, start: 520ms}
  - {<<: *pair, name: d54, rtt: 16.2ms, start: 560ms}
  - {<<: *pair, name: d55, rtt: 16.5ms, start: 600ms}
  - {<<: *pair, name: d56, rtt: 16.8ms, start: 640ms}
  - {<<: *pair, name: d57, rtt: 17.1ms, start: 680ms}
  - {<<: *pair, name: d58, rtt: 17.4ms, start: 720ms}
  - {<<: *pair, name: d59, rtt: 17.7ms, start: 760ms}
  - {<<: *pair, name: d60, rtt: 18ms, start: 800ms}
  - {<<: *pair, name: d61, rtt: 18.3ms, start: 840ms}
  - {<<: *pair, name: d62, rtt: 18.6ms, start: 880ms}
  - {<<: *pair, name: d63, rtt: 18.9ms, start: 920ms}
  - {<<: *pair, name: d64, rtt: 19.2ms, start: 960ms}
measure:
  - {from: 40s}
