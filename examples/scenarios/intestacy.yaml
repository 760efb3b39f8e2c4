- name: a spouse, a living child, and a dead one who left two children
  given:
    the deceased left a spouse: yes
    the value of the estate: $1,000,000
    the children:
      - survived the deceased: yes
      - survived the deceased: no
        children: [{}, {}]
      - survived the deceased: no
        children: []
  expect:
    the spouse's share: $700,000
    the number of branches: 2
    the share of the child FOR ITEM 1 OF the children: $150,000
    the share of the grandchild FOR ITEM 2 OF the child's children FOR ITEM 2 OF the children: $75,000

- name: a small estate goes to the spouse
  given:
    the deceased left a spouse: yes
    the value of the estate: $400,000
    the children:
      - survived the deceased: yes
  expect:
    the spouse's share: $400,000
    the share of the child FOR ITEM 1 OF the children: $0

- name: no spouse and no children
  given:
    the deceased left a spouse: no
    the children: []
  expect:
    the estate passes to other relatives: yes
