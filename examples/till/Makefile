# make && printf '3 tea\n2 scone\n' | ./till
TANGOR = tangor
CFLAGS = -O2 -Wall -Wextra
LDLIBS = -lm

till: main.o pricing.o
	$(CC) $(LDFLAGS) -o $@ $^ $(LDLIBS)

main.o: pricing.c pricing.h
pricing.o: CFLAGS += -ffp-contract=off

pricing.c pricing.h &: pricing.tg
	$(TANGOR) emit $< -o pricing.c --header pricing.h --depfile pricing.d
-include pricing.d

clean:
	rm -f till main.o pricing.o pricing.c pricing.h pricing.d
.PHONY: clean
