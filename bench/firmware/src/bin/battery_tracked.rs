#![no_std]
#![no_main]

inkspec::panel!(mod panel = "gdey075t7");

firmware::battery_workload!(panel, Black, tracked_state, resume_tracked, tracked);
