// Prints the covers of three uniformly random posets on 32 elements.
#include <iostream>
#include <posetgen.hpp>

int main() {
    for (posetgen::PosetView poset : posetgen::Generator(32, 1).take(3)) {
        for (auto [i, j] : poset.covers()) std::cout << i << ' ' << j << '\n';
    }
}
