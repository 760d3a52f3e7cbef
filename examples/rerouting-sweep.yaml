description: A sweep of rerouting without and with the fix.
duration: 60s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 10Mbps, delay: 2ms, queue: {type: droptail, limit: 100}}
  - {name: short, from: r2, to: r4, rate: 100Mbps, delay: 8ms}
  - {name: long1, from: r2, to: r3, rate: 100Mbps, delay: 24ms}
  - {name: long2, from: r3, to: r4, rate: 100Mbps, delay: 24ms}
flows:
  - {name: host, from: r1, to: r4, access: 100Mbps, tcp: {type: vegas, reroute_fix: false}}
events:
  - {at: 20s, flow: host, via: [r3]}
measure:
  - {from: 10s, to: 20s}
  - {from: 30s, to: 40s}
  - {from: 50s}
sweep:
  vary:
    flows.host.tcp.reroute_fix: [false, true]
