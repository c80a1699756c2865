#include <stdint.h>
#include <stdio.h>

typedef enum { PUSH, LOAD, STORE, ADD, MUL, REM, LESS, JUMP, JUMP_IF, HALT } Kind;

typedef struct {
    Kind kind;
    int64_t operand;
} Op;

static int64_t run(const Op *code)
{
    int64_t stack[64] = {0}, slots[4] = {0}, top = 0, pc = 0;
    for (;;) {
        Op op = code[pc++];
        switch (op.kind) {
        case PUSH:
            stack[top++] = op.operand;
            break;
        case LOAD:
            stack[top++] = slots[op.operand];
            break;
        case STORE:
            slots[op.operand] = stack[--top];
            break;
        case ADD:
            top--;
            stack[top - 1] += stack[top];
            break;
        case MUL:
            top--;
            stack[top - 1] *= stack[top];
            break;
        case REM:
            top--;
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the twins check nothing. */
            stack[top - 1] %= stack[top];
            break;
        case LESS:
            top--;
            stack[top - 1] = stack[top - 1] < stack[top];
            break;
        case JUMP:
            pc = op.operand;
            break;
        case JUMP_IF:
            if (stack[--top] != 0)
                pc = op.operand;
            break;
        case HALT:
            return slots[1];
        }
    }
}

int main(void)
{
    const Op code[] = {{JUMP, 13}, {LOAD, 1},       {PUSH, 3},  {MUL, 0},   {LOAD, 0},
                       {ADD, 0},   {PUSH, 1000003}, {REM, 0},   {STORE, 1}, {LOAD, 0},
                       {PUSH, 1},  {ADD, 0},        {STORE, 0}, {LOAD, 0},  {PUSH, 10000000},
                       {LESS, 0},  {JUMP_IF, 1},    {HALT, 0}};
    printf("%lld\n", (long long)run(code));
    return 0;
}
