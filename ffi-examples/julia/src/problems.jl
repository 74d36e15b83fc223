# Scheduling problems, as part of the module Posetgen.

"""
A scheduling problem. Jobs count from 1, in a topological order unless it is a corner case, and the first and the last are dummies.

`modes[job]` lists a `duration` and `demands` for each mode: for the renewable resources of `capacities`, then
for those of `budgets`. If there are `lags`, they hold in place of `successors`: `(i, j, d)` says that `j` starts
at least `d` after `i` does. `known` has the `starts` and `modes` of a feasible schedule, unless that was waived.
It reaches the `optimum`, which is known with `known_optimum = true` and of most corner cases. An infeasible corner
case has neither.
"""
struct Problem
    number::UInt64
    cell::String
    modes::Vector{Vector{@NamedTuple{duration::Int, demands::Vector{Int}}}}
    capacities::Vector{Int}
    budgets::Vector{Int}
    successors::Vector{Vector{Int}}
    lags::Vector{Tuple{Int,Int,Int}}
    known::Union{@NamedTuple{starts::Vector{Int}, modes::Vector{Int}},Nothing}
    critical_path::Int
    optimum::Union{Int,Nothing}
end

Problem(fields::Vararg{Any,9}) = Problem(fields..., nothing)

struct Lag
    from::UInt32
    to::UInt32
    lag::Int32
end

const ERROR_UNSATISFIABLE = Int32(2)

"A copy of an array that a C function lends."
function lent(call::Function, ::Type{T})::Vector{T} where {T}
    items = Ref{Ptr{T}}(C_NULL)
    count = asked(length -> call(items, length), Csize_t)
    # fatou-ignore discouraged-function: the array is copied while its instance lives
    return count == 0 ? T[] : copy(unsafe_wrap(Array, items[], count))
end

function mode_of(instance::Ptr{Cvoid}, job::Int, mode::Int)
    duration = asked(UInt32) do output
        @ccall LIBRARY.posetgen_instance_mode_duration(instance::Ptr{Cvoid}, job::Csize_t, mode::Csize_t, output::Ref{UInt32})::Int32
    end
    demands = lent(UInt32) do items, length
        @ccall LIBRARY.posetgen_instance_mode_demands(instance::Ptr{Cvoid}, job::Csize_t, mode::Csize_t, items::Ref{Ptr{UInt32}}, length::Ref{Csize_t})::Int32
    end
    return (duration = Int(duration), demands = Int.(demands))
end

function Problem(instance::Ptr{Cvoid}, cell::String)
    jobs = length(lent(UInt32) do items, length
        @ccall LIBRARY.posetgen_instance_durations(instance::Ptr{Cvoid}, items::Ref{Ptr{UInt32}}, length::Ref{Csize_t})::Int32
    end)
    modes = map(0:(jobs-1)) do job
        count = asked(Csize_t) do output
            @ccall LIBRARY.posetgen_instance_modes(instance::Ptr{Cvoid}, job::Csize_t, output::Ref{Csize_t})::Int32
        end
        [mode_of(instance, job, mode) for mode in 0:(Int(count)-1)]
    end
    successors = map(0:(jobs-1)) do job
        1 .+ lent(UInt32) do items, length
            @ccall LIBRARY.posetgen_instance_successors(instance::Ptr{Cvoid}, job::Csize_t, items::Ref{Ptr{UInt32}}, length::Ref{Csize_t})::Int32
        end
    end
    capacities = lent(UInt32) do items, length
        @ccall LIBRARY.posetgen_instance_capacities(instance::Ptr{Cvoid}, items::Ref{Ptr{UInt32}}, length::Ref{Csize_t})::Int32
    end
    budgets = lent(UInt32) do items, length
        @ccall LIBRARY.posetgen_instance_budgets(instance::Ptr{Cvoid}, items::Ref{Ptr{UInt32}}, length::Ref{Csize_t})::Int32
    end
    lags = lent(Lag) do items, length
        @ccall LIBRARY.posetgen_instance_lags(instance::Ptr{Cvoid}, items::Ref{Ptr{Lag}}, length::Ref{Csize_t})::Int32
    end
    number = asked(UInt64) do output
        @ccall LIBRARY.posetgen_instance_number(instance::Ptr{Cvoid}, output::Ref{UInt64})::Int32
    end
    critical = asked(UInt64) do output
        @ccall LIBRARY.posetgen_instance_critical_path(instance::Ptr{Cvoid}, output::Ref{UInt64})::Int32
    end
    starts, chosen = Vector{UInt64}(undef, jobs), Vector{UInt32}(undef, jobs)
    status = @ccall LIBRARY.posetgen_instance_schedule(instance::Ptr{Cvoid}, starts::Ptr{UInt64}, chosen::Ptr{UInt32}, jobs::Csize_t)::Int32
    status == ERROR_UNSATISFIABLE || check(status)
    known = status == 0 ? (starts = Int.(starts), modes = 1 .+ chosen) : nothing
    arcs = [(arc.from + 1, arc.to + 1, Int(arc.lag)) for arc in lags]
    least = Ref{UInt64}(0)
    status = @ccall LIBRARY.posetgen_instance_optimum(instance::Ptr{Cvoid}, least::Ref{UInt64})::Int32
    optimum = status == 0 ? Int(least[]) : nothing
    return Problem(number, cell, modes, capacities, budgets, successors, arcs, known, critical, optimum)
end

level(value::Bool)::String = value ? "1" : "0"
level(value::Real)::String = string(value)
level(ends::Union{AbstractUnitRange,Tuple{Real,Real}})::String = "$(first(ends))..$(last(ends))"
level(values::AbstractVector)::String = join(map(level, values), ",")

"The keywords that say how networks are drawn, and that a design does not vary."
const LAW = (:seed, :stream, :method, :natural, :unlabelled, :steps, :sweeps, :p, :dimension, :threads)

"""
    problems([n_or_preset]; seed, first = 0, count = nothing, only = nothing, shard = nothing, like = nothing,
             like_problem = nothing, without = (), flags...)

The problems that `posetgen instances` writes: for `n` jobs or a vector of sizes, a preset such as `:j30` or
`:corner_cases`, or a file that `like` or `like_problem` names. `without` leaves traits out of corner cases.
`only` takes numbers, and `shard` a pair `(i, n)` with `i` from 0. The flags are the
keywords of `Generator` and the options of problems, like `modes = 3`, `known_optimum = true`, `durations = 1:20` or
`minimal_lags = (0, 2.5)`. A vector or a stepped range gives several levels, and the earlier factors turn more slowly.
"""
function problems(
    source::Union{Integer,AbstractVector{<:Integer},Symbol,AbstractString,Nothing} = nothing;
    first::Integer = 0,
    count::Union{Integer,Nothing} = nothing,
    only::Union{Integer,AbstractVector{<:Integer},Nothing} = nothing,
    shard::Union{Tuple{Integer,Integer},Nothing} = nothing,
    like::Union{AbstractString,Nothing} = nothing,
    like_problem::Union{AbstractString,Nothing} = nothing,
    without::Union{AbstractVector,Tuple,Symbol,AbstractString} = (),
    flags...,
)::Vector{Problem}
    sum(!isnothing, (source, like, like_problem)) == 1 || throw(ArgumentError("give one of n, a preset, like and like_problem"))
    preset = source isa Union{Symbol,AbstractString} ? replace(string(source), '_' => '-') : nothing
    n = source isa Union{Integer,AbstractVector} ? Base.first(source) : preset === nothing ? String(something(like, like_problem)) : asked(Csize_t) do output
        @ccall LIBRARY.posetgen_preset_size(preset::Cstring, output::Ref{Csize_t})::Int32
    end
    design, drawing = new_design(preset, like_problem), C_NULL
    try
        count === nothing || check(@ccall LIBRARY.posetgen_design_set_count(design::Ptr{Cvoid}, count::UInt64)::Int32)
        traits = without isa Union{Symbol,AbstractString} ? string(without) : join(without, ",")
        check(@ccall LIBRARY.posetgen_design_set_without(design::Ptr{Cvoid}, traits::Cstring)::Int32)
        if source isa AbstractVector
            flag, levels = "n", join(source, ",")
            check(@ccall LIBRARY.posetgen_design_vary(design::Ptr{Cvoid}, flag::Cstring, levels::Cstring)::Int32)
        end
        if only !== nothing
            numbers, items = UInt64[only...], length(only)
            check(@ccall LIBRARY.posetgen_design_set_only(design::Ptr{Cvoid}, numbers::Ptr{UInt64}, items::Csize_t)::Int32)
        end
        if shard !== nothing
            index, shards = shard
            check(@ccall LIBRARY.posetgen_design_set_shard(design::Ptr{Cvoid}, index::UInt64, shards::UInt64)::Int32)
        end
        for (factor, value) in flags
            (factor in LAW || value === nothing || (factor == :connected && value === false)) && continue
            flag, levels = string(factor), level(value)
            check(@ccall LIBRARY.posetgen_design_vary(design::Ptr{Cvoid}, flag::Cstring, levels::Cstring)::Int32)
        end
        drawing = with_options(n; (flag for flag in flags if flag.first in LAW)...) do options
            warn(asked(Ptr{Cchar}) do output
                @ccall LIBRARY.posetgen_design_warnings_for(design::Ptr{Cvoid}, options::Ptr{Cvoid}, DEFAULT::UInt32, output::Ref{Ptr{Cchar}})::Int32
            end)
            asked(Ptr{Cvoid}) do output
                @ccall LIBRARY.posetgen_problems_new(design::Ptr{Cvoid}, options::Ptr{Cvoid}, first::UInt64, output::Ref{Ptr{Cvoid}})::Int32
            end
        end
        return all_of(design, drawing)
    finally
        @ccall LIBRARY.posetgen_problems_free(drawing::Ptr{Cvoid})::Cvoid
        @ccall LIBRARY.posetgen_design_free(design::Ptr{Cvoid})::Cvoid
    end
end

"Calls `use` with the instance that `make` outputs, unless that is null."
function with_instance(use::Function, make::Function)
    instance = asked(make, Ptr{Cvoid})
    try
        return instance == C_NULL ? nothing : use(instance)
    finally
        @ccall LIBRARY.posetgen_instance_free(instance::Ptr{Cvoid})::Cvoid
    end
end

"Logs a text that the library made, unless it is empty."
function warn(text::Ptr{Cchar})::Nothing
    warning = taken(text)
    isempty(warning) || @warn(warning)
    return nothing
end

function new_design(preset::Union{String,Nothing}, model::Union{AbstractString,Nothing})::Ptr{Cvoid}
    return asked(Ptr{Cvoid}) do output
        preset === nothing || return @ccall LIBRARY.posetgen_design_preset(preset::Cstring, output::Ref{Ptr{Cvoid}})::Int32
        model === nothing && return @ccall LIBRARY.posetgen_design_new(C_NULL::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
        with_instance(read -> @ccall LIBRARY.posetgen_instance_read(model::Cstring, read::Ref{Ptr{Cvoid}})::Int32) do instance
            warn(asked(Ptr{Cchar}) do text
                @ccall LIBRARY.posetgen_instance_read_warnings(instance::Ptr{Cvoid}, text::Ref{Ptr{Cchar}})::Int32
            end)
            @ccall LIBRARY.posetgen_design_like(instance::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
        end
    end
end

function all_of(design::Ptr{Cvoid}, drawing::Ptr{Cvoid})::Vector{Problem}
    warn(asked(Ptr{Cchar}) do output
        @ccall LIBRARY.posetgen_problems_caveat(drawing::Ptr{Cvoid}, output::Ref{Ptr{Cchar}})::Int32
    end)
    next(output) = @ccall LIBRARY.posetgen_problems_next(drawing::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
    all = Problem[]
    while (problem = with_instance(instance -> Problem(instance, cell_of(design, instance)), next)) !== nothing
        push!(all, problem)
    end
    return all
end

function cell_of(design::Ptr{Cvoid}, instance::Ptr{Cvoid})::String
    cell = asked(Csize_t) do output
        @ccall LIBRARY.posetgen_instance_cell(instance::Ptr{Cvoid}, output::Ref{Csize_t})::Int32
    end
    return taken(asked(Ptr{Cchar}) do output
        @ccall LIBRARY.posetgen_design_cell(design::Ptr{Cvoid}, cell::Csize_t, output::Ref{Ptr{Cchar}})::Int32
    end)
end
