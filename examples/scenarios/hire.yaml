- name: a private hirer pays a bond
  given: &hire
    hirer: Sam Lee
    equipment: a cement mixer
    the daily rate: $42.50
    the length of the hire: 1 week
    the first day of the hire: 3 March 2025
    the hirer has a trade account: no
  expect:
    the bond: $212.50
    the amount due on signing: $510
    the return date: 10 March 2025

- name: a trade account needs no bond
  given:
    <<: *hire
    the hirer has a trade account: yes
  expect:
    the amount due on signing: $297.50
