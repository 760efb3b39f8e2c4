- name: a birth, at the least service that qualifies
  given: &birth
    the employer is engaged in commerce or in an activity affecting commerce: yes
    the employer had 50 or more employees for each working day of 20 or more calendar workweeks in the current or preceding calendar year: yes
    the months of employment: 12
    the hours of service: 1,250
    the employee is covered by the Federal civil service leave rules (5 U.S.C. chapter 63, subchapter V): no
    the number of employees within 75 miles: 50
    the purpose of the leave: the birth of a child
    the employee will care for a newborn son or daughter during the leave: yes
    the first day of the leave: 2025-07-01
    the date of the birth or placement: 2025-07-01
    the ordinary leave taken: 2
    the servicemember leave taken: 0
    the need for leave is foreseeable from an expected birth or placement: yes
    the date of that event requires leave to begin in less than 30 days: no
    the leave will be used for its intended purpose: yes
    the employee is salaried: no
  expect:
    the employee is entitled to leave: yes
    the number of workweeks available: 10
    the last day for giving notice: 2025-06-01
    the employee has a right to be restored to the same or an equivalent position: yes

- name: a month short
  given:
    <<: *birth
    the months of employment: 11
  expect:
    the employee is entitled to leave: no

- name: a small worksite
  given:
    <<: *birth
    the number of employees within 75 miles: 49
  expect:
    the employee is entitled to leave: no

- name: a year after the birth
  given:
    <<: *birth
    the first day of the leave: 2026-07-01
  expect:
    the entitlement has expired: yes
    the employee is entitled to leave: no

- name: servicemember leave uses up the combined total
  given:
    <<: *birth
    the servicemember leave taken: 20
  expect:
    the number of workweeks available: 4

- name: too few hours leads to the flight crew rule
  given:
    <<: *birth
    the hours of service: 1,249
  asks: the employee is a flight attendant or flight crewmember
