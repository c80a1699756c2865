# A C program with one of its files written as a script: `make && ./isbn 978-0-306-40615-7`.
TANGOR = tangor

isbn: main.c isbn.c
	$(CC) $(CFLAGS) -o $@ $^

isbn.c: isbn.tg
	$(TANGOR) emit $< -o $@ --header isbn.h

clean:
	rm -f isbn isbn.c isbn.h

.PHONY: clean
