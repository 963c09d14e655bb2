id: spring
description: >-
  A mass on a spring of unknown stiffness, compressed by 10 cm and let go. It is the small example of Klebanov,
  Sikorski, Schütte and Röblitz (ZIB Report 16-57), in which springs stand for patients.
timeUnit: s
parameters:
  K: {prior: {distribution: uniform, min: 1, max: 50}, unit: N/m, description: Stiffness}
constants:
  mass: 0.7
  force: 0
states:
  x: {initial: -10, rate: velocity, unit: cm}
  velocity: {initial: 0, rate: -K / mass * x + force, unit: cm/s}
observables:
  position: {value: x, unit: cm, error: {sd: 1}}
treatments:
  pulses:
    description: Six short blows. They succeed if the mass reaches a bell at 13 cm within 10 s.
    set:
      force: >-
        400 * (exp(-((t - 2.2) / 0.02)^2) + exp(-((t - 2.97) / 0.02)^2) + exp(-((t - 4.18) / 0.02)^2)
        + exp(-((t - 4.95) / 0.02)^2) + exp(-((t - 6.95) / 0.02)^2) + exp(-((t - 7.75) / 0.02)^2))
    success: peak(position, 0, 10) >= 13
