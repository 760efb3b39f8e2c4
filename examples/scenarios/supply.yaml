- name: paid on the last day
  today: 2025-06-01
  given: &paid
    the date of the order: 1 March 2025
    the supplier delivered the goods: yes
    the date on which the supplier delivered the goods: 10 March 2025
    the goods match the order: yes
    the customer paid the invoice: yes
    the date on which the customer paid the invoice: 9 April 2025
  expect:
    Supply is fulfilled: yes
    Late payment is pending: no

- name: unpaid, with the second chance still open
  today: 2025-04-23
  given: &unpaid
    <<: *paid
    the customer paid the invoice: no
    the customer paid the invoice with interest: no
  expect:
    Supply is pending: yes
    Late payment is pending: yes

- name: unpaid for good
  today: 2025-04-24
  given: *unpaid
  expect:
    Supply is breached: yes

- name: the wrong goods, replaced in time
  today: 2025-06-01
  given:
    <<: *paid
    the goods match the order: no
    the supplier replaced the goods: yes
    the date on which the supplier replaced the goods: 17 March 2025
  expect:
    Supply is fulfilled: yes

- name: a late delivery, so that payment never falls due
  today: 2025-06-01
  given:
    <<: *paid
    the date on which the supplier delivered the goods: 16 March 2025
  expect:
    Supply is breached: yes
    Payment is fulfilled: no
    Payment is breached: no
