# make && ./quest
TANGOR = tangor
CFLAGS = -O2 -Wall -Wextra

quest: main.o village.o
	$(CC) $(LDFLAGS) -o $@ $^

main.o: village.c village.h

village.c village.h &: village.scr
	$(TANGOR) emit $< -o village.c --header village.h

clean:
	rm -f quest main.o village.o village.c village.h
.PHONY: clean
