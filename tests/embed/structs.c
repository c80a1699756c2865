/* Passes structs of the host's own header, which the library's header includes. */
#include "structs.h"

#include "ledger.h"

int main(void)
{
    struct box boxes[2] = {{2, 3, 0}, {5, 3, 1}};
    const struct box *turned;
    structs_box_opt maybe = {true, {7, 8, 1}};
    ticket first = {1}, second = {2}, *receipt;
    structs_Parcel parcel;
    structs_state state;
    int32_t area;
    size_t count;

    REQUIRE(structs_init(&state, NULL) == TG_OK);
    REQUIRE(structs_area(&state, &boxes[0], &area) == TG_OK && area == 6);
    REQUIRE(structs_fill(&state, &boxes[1]) == TG_OK && boxes[1].height == 4);
    REQUIRE(structs_turned(&state, boxes, 2, &turned, &count) == TG_OK);
    REQUIRE(count == 2 && turned[1].width == 4);
    REQUIRE(structs_wrap(&state, &maybe, &second, &parcel) == TG_OK);
    REQUIRE(SAME(parcel.label, "no. 2") && parcel.size.height == 8);
    REQUIRE(structs_receipt_of(&state, &parcel, &receipt) == TG_OK && receipt == &second);
    REQUIRE(structs_wrap(&state, &maybe, NULL, &parcel) == TG_ERROR);
    structs_deinit(&state);

    REQUIRE(widest(&boxes[0], &boxes[1]).width == 5 && widest(&boxes[0], NULL).width == 2);
    REQUIRE(later(&first, &second) == &second && scaled(-3, 2) == -6);
    puts("ok");
    return 0;
}
