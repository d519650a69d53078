description: An invented plant room, with several calendars, a span and work that has started.
start: 2027-03-01
status_date: 2027-03-04
indirect: 200
calendar: {holidays: [2027-03-26, 2027-03-29]}
calendars:
  crane hire: {workdays: mon-sat, holidays: [2027-03-22, 2027-03-23]}
  long days: {week: {mon-fri: ["07:00-12:00", "13:00-18:00"]}, holidays: [2027-03-26, 2027-03-29]}
resources:
  - {name: crane, limit: 1, calendar: crane hire}
  - {name: foreman, rate: 150}
activities:
  - {id: job, name: Plant room, demands: {foreman: 1}}
  - {id: slab, parent: job, duration: 4, cost: 6000, pin: {reason: started, start: 2027-03-01, remaining: 2}}
  - {id: cure, parent: job, predecessors: [slab], duration: 2ed}
  - id: walls
    parent: job
    predecessors: [cure]
    modes:
      - {name: normal, duration: 10, cost: 9000}
      - {name: Saturdays, duration: 10, cost: 9900, calendar: mon-sat}
      - {name: long days, duration: 8, cost: 10800, calendar: long days}
  - {id: chiller, parent: job, predecessors: [walls], duration: 2, cost: 3000, demands: {crane: 1}}
