- name: faulty goods
  given:
    the goods are faulty: yes
  expect:
    the customer is entitled to a refund: yes

- name: unused, on the last day
  today: 2025-04-02
  given: &unused
    the goods are faulty: no
    the goods have not been used: yes
    the date of delivery: 3 March 2025
  expect:
    the customer is entitled to a refund: yes
    the last day for returns: 2 April 2025

- name: unused, a day late
  today: 2025-04-03
  given: *unused
  expect:
    the customer is entitled to a refund: no

- name: used
  given:
    the goods are faulty: no
    the goods have been used: yes
  expect:
    the customer is entitled to a refund: no

- name: the date matters only for unused goods
  given:
    the goods are faulty: no
    the goods have been used: no
  asks: the date of delivery
