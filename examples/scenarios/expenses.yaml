- name: two nights away by car
  today: 2025-03-20
  given: &trip
    the date of departure: 3 March 2025
    the date of return: 5 March 2025
    the means of travel: car
    the distance: 121 miles
    the advance: £50
  expect:
    the travel allowance: £54.45
    the overnight allowance: £164.20
    the amount due to you: £168.65

- name: a day trip by train, with too large an advance
  today: 2025-03-20
  given:
    the date of departure: 3 March 2025
    the date of return: 3 March 2025
    the means of travel: train
    the fare: £38.10
    the advance: £50
  expect:
    the amount that you must repay: £11.90

- name: by bicycle, claimed on the last day
  today: 2025-06-05
  given:
    <<: *trip
    the means of travel: bicycle
  expect:
    the travel allowance: £24.20
    the amount due to you: £138.40

- name: a day late
  today: 2025-06-06
  given: *trip
  expect:
    the claim cannot be paid: yes
