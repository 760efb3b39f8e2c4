- name: an owner with proof
  given:
    the service that you need: report a loss
    the item has been handed in: yes
    you can prove that the item is yours: yes
  expect:
    you may collect the item today: yes

- name: not handed in
  given:
    the service that you need: report a loss
    the item has been handed in: no
  expect:
    you should fill in a loss report: yes

- name: a finder is first asked about danger
  given:
    the service that you need: hand something in
  asks: Does the item look dangerous?
