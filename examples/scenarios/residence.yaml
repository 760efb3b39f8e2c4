- name: exactly 183 days
  given:
    the first day of the tax year: 2024-01-01
    the time spent in the country: 1 January 2024 to 1 July 2024
    the time spent in hospital: nothing
  expect:
    the number of days counted in the year: 183
    you are resident: yes

- name: a day in hospital leaves too few
  given:
    the first day of the tax year: 2024-01-01
    the time spent in the country: 1 January 2024 to 1 July 2024
    the time spent in hospital: 29 February 2024
  expect:
    the time that counts: 2024-01-01 to 2024-02-28; 2024-03-01 to 2024-07-01
    you are resident: no

- name: stays that overlap count once
  given:
    the first day of the tax year: 2024-01-01
    the time spent in the country: January 2024 to April 2024; March 2024 to May 2024
    the time spent in hospital: nothing
  expect:
    the number of days counted in the year: 152
    you are resident: no

- name: a short stay after a long one
  given:
    the first day of the tax year: 2024-07-01
    the time spent in the country: past to 29 August 2024
    the time spent in hospital: nothing
  expect:
    the tax year: July 2024 to June 2025
    the number of days counted in the year: 60
    the number of days counted in the year before: 366
    you are resident: yes

- name: the stays are not known
  given:
    the first day of the tax year: 2024-01-01
    the time spent in the country: unknown
    the time spent in hospital: nothing
  expect:
    you are resident: unknown
