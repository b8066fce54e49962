#![no_std]
#![no_main]

inkspec::panel!(mod panel = "gdey042z98");

firmware::battery_workload!(panel, Red, state, resume);
