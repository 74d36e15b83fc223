# POSETGEN_LIBRARY=PREFIX/lib/libposetgen.so julia runtests.jl
using Test

include("Posetgen.jl")
using .Posetgen

# The output of `posetgen generate -n 5 --seed 1`, counted from 1.
const FIRST = [(1, 3), (1, 5), (2, 4), (4, 3), (4, 5)]

@testset "Posetgen" begin
    generator = Generator(5; seed = 1)
    @test next_covers!(generator) == FIRST

    orders = next_orders!(seek!(generator, 0), 10)
    @test size(orders) == (5, 5, 10)
    @test all(orders[i, j, 1] && !orders[j, i, 1] for (i, j) in FIRST)

    @test sum(next_orders!(Generator(12; seed = 1, order_strength = 0.5), 1)) == 33
    @test length(next_covers!(Generator(30; seed = 1, covers = 52, height = 8:10, max_in_degree = 3))) == 52
    @test all(i < j for (i, j) in next_covers!(Generator(30; seed = 1, natural = true, covers = 52)))
    @test sum(next_edges!(Generator(20; seed = 1, method = :dag, edges = 40, connected = true), 1)) == 40
    @test_throws PosetgenError Generator(1_000_000; seed = 1)

    finalize(generator)
    @test_throws PosetgenError next_covers!(generator)
end
