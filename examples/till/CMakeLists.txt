# cmake -B build && cmake --build build && printf '3 tea\n2 scone\n' | build/till
cmake_minimum_required(VERSION 3.20)
project(till C)

find_package(Tangor 0.1 REQUIRED)
tangor_add_module(pricing pricing.tg)

add_executable(till main.c)
target_link_libraries(till PRIVATE pricing)
