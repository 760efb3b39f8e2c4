- name: the facts of Baker
  given:
    the firm set the hours of work: yes
    the firm supplied the equipment: yes
    the worker could send a substitute: no
    the worker had other clients: no
    the worker bore the risk of loss: no
  expect:
    the worker is an employee: yes

- name: like Plumber, but with the firm's tools
  given:
    the firm set the hours of work: no
    the firm supplied the equipment: yes
    the worker could send a substitute: yes
    the worker had other clients: yes
    the worker bore the risk of loss: yes
  expect:
    the worker is an employee: no
