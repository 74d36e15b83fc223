# Judging schedules, as part of the module Posetgen.

"What `judge` found: each of the `violations` in words, and when the last job ends."
struct Judgement
    feasible::Bool
    violations::Vector{String}
    makespan::Int
end

"The fields of posetgen_arrays: seven arrays, each with its length."
const Arrays = NTuple{7,Tuple{Ptr{Cvoid},Csize_t}}

const KEEP_REPEATED_ARCS = UInt32(1)
const ALLOW_POSITIVE_CYCLES = UInt32(2)

"Calls `use` with the problem as the library holds one."
function with_instance(use::Function, problem::Problem)
    modes = reduce(vcat, problem.modes)
    parts = (
        UInt32[mode.duration for mode in modes],
        UInt32[demand for mode in modes for demand in mode.demands],
        UInt32.(problem.capacities),
        UInt32[job - 1 for (i, later) in enumerate(problem.successors) for j in later for job in (i, j)],
        UInt32.(length.(problem.modes)),
        UInt32.(problem.budgets),
        Lag[Lag(i - 1, j - 1, lag) for (i, j, lag) in problem.lags],
    )
    flags = KEEP_REPEATED_ARCS | ALLOW_POSITIVE_CYCLES
    function make(output)
        GC.@preserve parts begin
            held = Ref{Arrays}(map(part -> (Ptr{Cvoid}(pointer(part)), Csize_t(length(part))), parts))
            @ccall LIBRARY.posetgen_instance_from_arrays_with(held::Ptr{Cvoid}, flags::UInt32, output::Ref{Ptr{Cvoid}})::Int32
        end
    end
    return with_instance(use, make)
end

"No schedule is shorter: the greatest of the critical path and each resource's work over its capacity."
function lower_bound(problem::Problem)::Int
    return with_instance(problem) do instance
        asked(UInt64) do output
            @ccall LIBRARY.posetgen_instance_lower_bound(instance::Ptr{Cvoid}, output::Ref{UInt64})::Int32
        end
    end
end

"""
    judge(problem, starts, modes = Int[])

Checks a schedule against every arc, lag, mode, budget and capacity. It has a start for each job, with both dummies or
with neither, and a mode if some job has several. Jobs, modes and resources count from 1, and time from 0.
"""
function judge(problem::Problem, starts::AbstractVector{<:Real}, modes::AbstractVector{<:Real} = Int[])::Judgement
    times, chosen = as_unsigned(starts, modes)
    jobs, choices = length(times), length(chosen)
    found = with_instance(problem) do instance
        asked(Ptr{Cvoid}) do output
            @ccall LIBRARY.posetgen_instance_judge(instance::Ptr{Cvoid}, times::Ptr{UInt64}, jobs::Csize_t, chosen::Ptr{UInt32}, choices::Csize_t, 1::UInt32, output::Ref{Ptr{Cvoid}})::Int32
        end
    end
    try
        count = asked(Csize_t) do output
            @ccall LIBRARY.posetgen_judgement_violations(found::Ptr{Cvoid}, output::Ref{Csize_t})::Int32
        end
        makespan = asked(UInt64) do output
            @ccall LIBRARY.posetgen_judgement_makespan(found::Ptr{Cvoid}, output::Ref{UInt64})::Int32
        end
        text = taken(asked(Ptr{Cchar}) do output
            @ccall LIBRARY.posetgen_judgement_text(found::Ptr{Cvoid}, output::Ref{Ptr{Cchar}})::Int32
        end)
        return Judgement(count == 0, first(split(text, '\n'), count), makespan)
    finally
        @ccall LIBRARY.posetgen_judgement_free(found::Ptr{Cvoid})::Cvoid
    end
end

"A picture as `svg`, which a notebook shows."
struct Chart
    svg::String
end

Base.show(io::IO, ::MIME"image/svg+xml", chart::Chart) = print(io, chart.svg)

"""
    gantt(problem, starts, modes = Int[])

A Gantt chart of a schedule as `judge` takes it, with every violation marked and listed.
"""
function gantt(problem::Problem, starts::AbstractVector{<:Real}, modes::AbstractVector{<:Real} = Int[])::Chart
    times, chosen = as_unsigned(starts, modes)
    jobs, choices = length(times), length(chosen)
    svg = with_instance(problem) do instance
        asked(Ptr{Cchar}) do output
            @ccall LIBRARY.posetgen_instance_gantt(instance::Ptr{Cvoid}, times::Ptr{UInt64}, jobs::Csize_t, chosen::Ptr{UInt32}, choices::Csize_t, 1::UInt32, output::Ref{Ptr{Cchar}})::Int32
        end
    end
    return Chart(taken(svg))
end

"The library takes a negative number by its bits."
function as_unsigned(starts::AbstractVector{<:Real}, modes::AbstractVector{<:Real})::Tuple{Vector{UInt64},Vector{UInt32}}
    return UInt64[Int64(start) % UInt64 for start in starts], UInt32[Int32(mode) % UInt32 for mode in modes]
end
