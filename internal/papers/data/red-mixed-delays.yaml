title: The same with unequal round trips
examples: [red-mixed-delays-short, red-mixed-delays]
cpu_s: 0.8
series: [links]
measure: A queue cycles if its deviation is over half of its mean, and is steady if it is under a quarter.
checks:
  - {source: Figure 3, quantity: "deviation over mean, delays times 0.3", below: 0.25}
  - {source: Figure 3, quantity: "deviation over mean, delays times 4", above: 0.5}
