# `make test` installs posetgen under build/prefix, then builds each client and holds its output to
# the command's. It needs a C and a C++ compiler, and Python 3 with venv.
# `make test-all` also needs valgrind, pkg-config, CMake and Open MPI.

PREFIX := $(CURDIR)/build/prefix
VENV ?= $(CURDIR)/build/venv
POSETGEN := "$(PREFIX)/bin/posetgen"
PYTHON := "$(VENV)/bin/python"
PKG_CONFIG := PKG_CONFIG_PATH="$(PREFIX)/lib/pkgconfig" pkg-config

STRICT := -O2 -Wall -Wextra -Werror -pedantic -I"$(PREFIX)/include"
LINK := -L"$(PREFIX)/lib" -lposetgen -Wl,-rpath,"$(PREFIX)/lib"
VALGRIND := valgrind -q --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite,indirect --show-possibly-lost=no

# The pairs that the command draws for these flags, without its comments and blank lines.
expect = $(POSETGEN) generate -q --seed 1 $(1) | grep '^[0-9]' > build/$@.expected
matches = > build/$@.found && cmp build/$@.found build/$@.expected

.PHONY: test test-all library venv symbols c cpp readme python julia valgrind installed mpi clean

test: symbols c cpp readme python julia
test-all: test valgrind installed mpi

library:
	../packaging/install.sh "$(PREFIX)"

venv:
	test -x $(PYTHON) || python3 -m venv "$(VENV)"
	$(PYTHON) -m pip install -q -r requirements.txt

build/c-%: c/%.c library
	$(CC) -std=c99 $(STRICT) -pthread $< -o $@ $(LINK)

build/cpp-%: cpp/%.cpp library
	$(CXX) -std=c++17 $(STRICT) $< -o $@ $(LINK)

# Both libraries export the header's functions and nothing else, and leave the host's libm alone.
symbols: library
	grep -v '^ *[/*]' ../include/posetgen.h | grep -o 'posetgen_[a-z0-9_]*(' | tr -d '(' | sort > build/$@.expected
	nm -D --defined-only "$(PREFIX)/lib/libposetgen.so" | awk '{print $$3}' | sort $(matches)
	nm -g --defined-only "$(PREFIX)/lib/libposetgen.a" | awk 'NF == 3 {print $$3}' | sort $(matches)
	$(CC) -std=c99 $(STRICT) -fno-builtin c/arithmetic.c -o build/arithmetic "$(PREFIX)/lib/libposetgen.a" -lm
	LD=ld.gold ../packaging/seal.sh "$(PREFIX)/lib/libposetgen.a" build/sealed-again.a
	$(CC) -std=c99 $(STRICT) -shared -fPIC -Dmain=first c/first.c -o build/libhost.so build/sealed-again.a -lm
	echo 'int first(void); int main(void) { return first(); }' | $(CC) -x c - -o build/by-host -Lbuild -lhost -Wl,-rpath,"$(CURDIR)/build"
	build/by-host > /dev/null
	$(CC) -std=c99 $(STRICT) -fno-builtin c/arithmetic.c -o build/arithmetic-alone -DALONE -lm
	build/arithmetic-alone > build/$@.expected && build/arithmetic $(matches)
	readelf -d "$(PREFIX)/lib/libposetgen.so" | grep -q 'SONAME.*libposetgen.so.1'

c: build/c-first build/c-contract
	$(call expect,-n 32)
	build/c-first $(matches)
	rm -rf build/$@.run && mkdir build/$@.run && cd build/$@.run && ../c-contract
	$(POSETGEN) generate -q -n 20 --count 40000 --seed 1 -o build/$@.run/command.bin
	cmp build/$@.run/all.bin build/$@.run/command.bin

cpp: build/cpp-first build/cpp-wrapper_test build/cpp-scheduler build/cpp-presets build/cpp-shrinking
	$(call expect,-n 32 --count 3)
	build/cpp-first $(matches)
	$(POSETGEN) instances -q -n 12 --order-strength 0.5 --connected --seed 1 --first 3 --force -o build/set
	cd build && ./cpp-wrapper_test > wrapper.rcp && cmp wrapper.rcp set/n12_000003.rcp
	build/cpp-scheduler
	build/cpp-presets
	build/cpp-shrinking build/least.sm
	for kind in 'mm --modes 3' 'sch --minimal-lags 0..3 --maximal-lags 0.3'; do \
	    rm -rf build/set && $(POSETGEN) instances -q --preset j30 --natural --seed 1 -o build/set --format $$kind && \
	    cat build/set/n30_* > build/$@.expected && build/cpp-presets $${kind%% *} $(matches) || exit 1; \
	done

# The README's test passes a correct solver, and prints the README's report for one with a bug.
readme: library
	awk '/^```cpp/ {on = 1; next} on && /^```/ {exit} on' ../README.md > build/readme.cpp
	awk '/^```text/ {on = 1; next} on && /^```/ {exit} on' ../README.md > build/$@.expected
	test $$(grep -c . build/readme.cpp) -le 10
	for bug in 0 1; do \
	    $(CXX) -std=c++17 $(STRICT) -DHAS_BUG=$$bug build/readme.cpp cpp/readme_solver.cpp -o build/readme $(LINK) && \
	    (build/readme > build/$@.found; test $$? = $$bug) || exit 1; \
	done
	cmp build/$@.found build/$@.expected

python: library venv
	$(call expect,-n 70 --count 600)
	$(PYTHON) python/client.py "$(PREFIX)/lib/libposetgen.so" 70 600 1 $(matches)
	for flags in '-n 5 --count 3' '-n 9 --covers 8' '-n 20 --first 8000 --count 500' '-n 200 --first 120 --count 20'; do \
	    $(call expect,$$flags) && \
	    $(POSETGEN) generate -q --seed 1 $$flags --relation covers --force -o build/$@.bin && \
	    $(PYTHON) python/read_file.py build/$@.bin $(matches) || exit 1; \
	done

# Julia itself runs the tests only where it is installed.
julia: library venv
	"$(VENV)/bin/fatou" lint julia
	POSETGEN=$(POSETGEN) $(PYTHON) -m pytest -q -p no:cacheprovider julia
	if command -v julia; then POSETGEN=$(POSETGEN) POSETGEN_LIBRARY="$(PREFIX)/lib/libposetgen.so" julia julia/test/runtests.jl; \
	else echo "no julia here: runtests.jl was NOT run"; fi

valgrind: build/c-first build/c-contract
	$(call expect,-n 32)
	$(VALGRIND) build/c-first $(matches)
	rm -rf build/$@.run && mkdir build/$@.run && cd build/$@.run && $(VALGRIND) ../c-contract no-memory-limit

# pkg-config, then a CMake project outside the checkout.
installed: library
	$(call expect,-n 32 --count 3)
	$(CXX) -std=c++17 cpp/first.cpp -o build/by-pkg-config $$($(PKG_CONFIG) --cflags --libs posetgen)
	LD_LIBRARY_PATH="$(PREFIX)/lib" build/by-pkg-config $(matches)
	$(CXX) -std=c++17 -static cpp/first.cpp -o build/all-static $$($(PKG_CONFIG) --static --cflags --libs posetgen)
	build/all-static $(matches)
	project=$$(mktemp -d) && trap 'rm -rf "$$project"' EXIT && \
	cp cmake/CMakeLists.txt cpp/first.cpp "$$project" && \
	cmake -S "$$project" -B "$$project/build" -DCMAKE_PREFIX_PATH="$(PREFIX)" && cmake --build "$$project/build" && \
	"$$project/build/first_shared" $(matches) && "$$project/build/first_static" $(matches) && \
	readelf -d "$$project/build/first_shared" | grep -q libposetgen && \
	! readelf -d "$$project/build/first_static" | grep -q libposetgen

mpi: library
	mpicc -std=c99 $(STRICT) mpi/shards.c -o build/shards $$($(PKG_CONFIG) --cflags --libs posetgen) \
	    -Wl,-rpath,"$$($(PKG_CONFIG) --variable=libdir posetgen)"
	rm -f build/mpi.bin*
	mpirun $$([ $$(id -u) = 0 ] && echo --allow-run-as-root) --oversubscribe -np 2 --mca pml ob1 --mca btl self,tcp \
	    --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo build/shards 32 100001 7 build/mpi.bin
	$(POSETGEN) generate -q -n 32 --count 100001 --seed 7 -o build/mpi.bin.expected
	cmp build/mpi.bin build/mpi.bin.expected

clean:
	rm -rf build
