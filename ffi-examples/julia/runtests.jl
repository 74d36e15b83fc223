# POSETGEN=PREFIX/bin/posetgen POSETGEN_LIBRARY=PREFIX/lib/libposetgen.so julia runtests.jl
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
    @test sum(next_orders!(Generator(40; seed = 1, method = :rangen, order_strength = 0.25), 1)) == 195
    @test sum(next_orders!(Generator(20; seed = 1, stream = 4, natural = true, relations = 90), 1)) == 90
    @test_throws PosetgenError Generator(1_000_000; seed = 1)

    finalize(generator)
    @test_throws PosetgenError next_covers!(generator)
end

@testset "problems" begin
    folder = mktempdir()
    run(`$(ENV["POSETGEN"]) instances -q --preset j30 --natural --count 1 --modes 3 --nonrenewable 2 --seed 1 -o $folder`)
    rows = split.(readlines(joinpath(folder, "manifest.csv")), ",")
    column(name) = [parse(Int, row[findfirst(==(name), rows[1])]) for row in rows[2:end]]
    set = problems(:j30; seed = 1, natural = true, count = 1, modes = 3, nonrenewable = 2)
    @test [last(problem.known.starts) for problem in set] == column("known_makespan")
    @test [problem.critical_path for problem in set] == column("critical_path")
    @test length(set[1].modes[2]) == 3 && length(set[1].modes[2][3].demands) == 6 && length(set[1].budgets) == 2
    @test set[2].cell == "covers=42,resource_factor=0.25,resource_strength=0.5"

    lagged = only(problems(10; seed = 1, covers = 12, minimal_lags = (0, 2.5), maximal_lags = 0.25))
    @test count(d < 0 for (_, _, d) in lagged.lags) == 4
    @test all(lagged.known.starts[j] - lagged.known.starts[i] >= d for (i, j, d) in lagged.lags)
    @test length(problems(:rg300; seed = 1, count = 1)) == 48
    @test only(problems(5; seed = 1, allow_infeasible = true)).known === nothing
    @test_throws PosetgenError problems(5; seed = 1, colour = 1)
end
