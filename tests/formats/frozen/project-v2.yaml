format: paretoplan-project
version: 2
description: Invented.
start: 2027-03-01
status_date: 2027-03-03
status_binds_plan: true
late_moves_alone: true
calendar: {holidays: [2027-03-10]}
calendars:
  six days: mon-sat
  leave: {holidays: [2027-03-09]}
  long: {week: {mon-sun: ["07:00-17:00"]}}
resources:
  - {name: crane, limit: 1, calendar: leave}
  - {name: foreman, rate: 100}
activities:
  - {id: site, name: Site, cost: 50, demands: {foreman: 1}, calendar: six days}
  - id: dig
    parent: site
    calendar: long
    pin: {reason: started, start: 2027-03-01, remaining: 2, resume: 2027-03-05, frees_modes: true}
    modes:
      - {name: normal, duration: 4}
      - {name: fast, duration: 3, cost: 900, calendar: main}
  - {id: go, parent: site, predecessors: [dig], duration: 0, starts_work: true}
  - {id: lift, parent: site, predecessors: [go], duration: 1, split: 0.5, demands: {crane: 1}}
  - {id: rig, duration: 1, demands: {crane: 1}, calendar: "sat,sun", ignores_resource_calendars: true}
  - {id: watch, span: true, predecessors: [lift SS, rig FF]}
links:
  - {predecessor: lift, successor: rig, lag: 1, calendar: long}
approximations:
  - {reason: The crane works part time., resources: [crane]}
