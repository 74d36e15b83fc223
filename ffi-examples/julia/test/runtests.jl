# POSETGEN=PREFIX/bin/posetgen POSETGEN_LIBRARY=PREFIX/lib/libposetgen.so julia test/runtests.jl
using Test

include("../Posetgen.jl")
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

    @test collect(Iterators.take(seek!(generator, 0), 2)) == [FIRST, next_covers!(seek!(copy(generator), 1))]
    @test sum(next_orders!(Generator(6; seed = 1, method = :graph_order, p = 1), 1)) == 15
    @test sum(next_orders!(Generator(6; seed = 1, method = :linear_orders, dimension = 1), 1)) == 15
    @test_throws ArgumentError Generator(9; seed = 1, height = [3, 5])
    @test_throws ArgumentError Generator(9; seed = 1, height = 3:2:7)
    @test_throws ArgumentError Generator(9; seed = 1, method = :other)

    copies = deepcopy([seek!(generator, 0), generator])
    finalize(generator)
    @test copies[1] === copies[2] && first(copies[1]) == FIRST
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

    @test lower_bound.(set) == column("lower_bound")
    @test all(judge(problem, problem.known...).makespan == last(problem.known.starts) for problem in set)
    @test all(judge(problem, problem.known...).feasible for problem in set)
    @test judge(set[1], set[1].known.starts, [1; 4; set[1].known.modes[3:end]]).violations == ["job 2 has no mode 4, only 1 to 3"]
    again = problems("j30"; seed = 1, natural = true, count = 1, modes = 3, nonrenewable = 2, only = [40, 7], threads = 2)
    @test [(each.cell, each.modes) for each in again] == [(each.cell, each.modes) for each in set[[8, 41]]]
    model = joinpath(folder, "n30_000000.mm")
    @test length(only(problems(; seed = 1, natural = true, like_problem = model)).budgets) == 2
    @test sum(length, only(problems(; seed = 1, natural = true, like = model)).successors) == 48

    @test [each.cell for each in problems(8; seed = 1, unlabelled = true, resources = 1:2:5, shard = (1, 2))] == ["resources=3", "resources=5"]
    planted = only(problems(20; seed = 1, method = :graph_order, p = 0.1, known_optimum = true))
    @test planted.optimum == lower_bound(planted) == judge(planted, planted.known.starts[2:end-1]).makespan
    @test !judge(planted, zeros(22)).feasible
    @test length(problems(:mmlib50_v2; seed = 1, count = 1)) == 108
    @test_logs (:warn, r"slack has no effect") problems(5; seed = 1, slack = 1)

    lagged = only(problems(10; seed = 1, covers = 12, minimal_lags = (0, 2.5), maximal_lags = 0.25))
    @test count(d < 0 for (_, _, d) in lagged.lags) == 4
    @test all(lagged.known.starts[j] - lagged.known.starts[i] >= d for (i, j, d) in lagged.lags)
    @test judge(lagged, lagged.known.starts).feasible
    @test length(problems(:rg300; seed = 1, count = 1)) == 48
    @test only(problems(5; seed = 1, allow_infeasible = true)).known === nothing
    @test_throws PosetgenError problems(5; seed = 1, colour = 1)
end

@testset "corner cases, sizes and charts" begin
    for preset in (:corner_cases, :corner_cases_modes, :corner_cases_lags)
        odd = problems(preset; seed = 1, count = 200, without = [:huge_durations])
        solved = filter(problem -> problem.optimum !== nothing, odd)
        @test length(solved) > 100 && any(problem -> problem.known === nothing, odd)
        @test all(judge(problem, problem.known...).makespan == problem.optimum <= 1000 for problem in solved)
    end
    sized = problems([5, 7]; seed = 1)
    @test [length(problem.modes) for problem in sized] == [7, 9]
    @test occursin("feasible schedule", repr("image/svg+xml", gantt(sized[1], sized[1].known...)))
end
