# make && printf '3 tea\n2 scone\n' | ./till
TANGOR = tangor
CFLAGS = -O2 -Wall -Wextra
LDLIBS = -lm

till: main.o pricing.o
	$(CC) $(LDFLAGS) -o $@ $^ $(LDLIBS)

main.o: pricing.c pricing.h
pricing.o: CFLAGS += -ffp-contract=off

%.c %.h: %.tg
	$(TANGOR) emit $< -o $*.c --header $*.h --depfile $*.d
-include pricing.d

clean:
	rm -f till main.o pricing.o pricing.c pricing.h pricing.d
.PHONY: clean
