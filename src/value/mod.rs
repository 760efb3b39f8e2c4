//! Numbers, money, dates, times and units: reading, computing and showing them.
