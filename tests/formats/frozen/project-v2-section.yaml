format: paretoplan-project
version: 2
description: Invented.
start: 2027-03-01
activities:
  - {id: shop, duration: 5, deadline: 2027-03-03, penalty: 800}
