# Scheduling problems, as part of the module Posetgen.

"""
A scheduling problem. Jobs count from 1 in a topological order, and the first and the last are dummies.

`modes[job]` lists a `duration` and `demands` for each mode: for the renewable resources of `capacities`, then
for those of `budgets`. If there are `lags`, they hold in place of `successors`: `(i, j, d)` says that `j` starts
at least `d` after `i` does. `known` has the `starts` and `modes` of a feasible schedule, unless that was waived.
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
end

struct Lag
    from::UInt32
    to::UInt32
    lag::Int32
end

const ERROR_UNSATISFIABLE = Int32(2)

"The output of a C function, which `call` passes a reference for."
function asked(call::Function, ::Type{T})::T where {T}
    output = Ref{T}()
    check(call(output))
    return output[]
end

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
    return Problem(number, cell, modes, capacities, budgets, successors, arcs, known, critical)
end

level(value::Bool)::String = value ? "1" : "0"
level(value::Real)::String = string(value)
level(ends::Union{UnitRange,Tuple{Real,Real}})::String = "$(first(ends))..$(last(ends))"
level(values::Vector)::String = join(map(level, values), ",")

"""
    problems(n_or_preset; seed, stream = 1, method = :uniform, natural = false, first = 0, count = nothing, factors...)

The problems that `posetgen instances` writes, for `n` jobs or a preset such as `:j30`. The factors are its
other flags, like `modes = 3`, `durations = 1:20` or `minimal_lags = (0, 2.5)`. A vector gives several levels,
and the earlier factors turn more slowly.
"""
function problems(
    source::Union{Integer,Symbol};
    seed::Integer,
    stream::Integer = 1,
    method::Symbol = :uniform,
    natural::Bool = false,
    first::Integer = 0,
    count::Union{Integer,Nothing} = nothing,
    factors...,
)::Vector{Problem}
    name = string(source)
    n = source isa Integer ? source : asked(Csize_t) do output
        @ccall LIBRARY.posetgen_preset_size(name::Cstring, output::Ref{Csize_t})::Int32
    end
    design = asked(Ptr{Cvoid}) do output
        source isa Symbol && return @ccall LIBRARY.posetgen_design_preset(name::Cstring, output::Ref{Ptr{Cvoid}})::Int32
        @ccall LIBRARY.posetgen_design_new(C_NULL::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
    end
    drawing = C_NULL
    try
        count === nothing || check(@ccall LIBRARY.posetgen_design_set_count(design::Ptr{Cvoid}, count::UInt64)::Int32)
        for (factor, value) in factors
            flag, levels = string(factor), level(value)
            factor == :connected && value === false && continue
            check(@ccall LIBRARY.posetgen_design_vary(design::Ptr{Cvoid}, flag::Cstring, levels::Cstring)::Int32)
        end
        drawing = with_options(n; seed, stream, method, natural) do options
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

function all_of(design::Ptr{Cvoid}, drawing::Ptr{Cvoid})::Vector{Problem}
    warning = taken(asked(Ptr{Cchar}) do output
        @ccall LIBRARY.posetgen_problems_caveat(drawing::Ptr{Cvoid}, output::Ref{Ptr{Cchar}})::Int32
    end)
    isempty(warning) || @warn warning
    total = asked(UInt64) do output
        @ccall LIBRARY.posetgen_design_instances(design::Ptr{Cvoid}, output::Ref{UInt64})::Int32
    end
    cells = asked(Csize_t) do output
        @ccall LIBRARY.posetgen_design_cells(design::Ptr{Cvoid}, output::Ref{Csize_t})::Int32
    end
    return map(1:total) do place
        cell = div(place - 1, div(total, cells))
        levels = taken(asked(Ptr{Cchar}) do output
            @ccall LIBRARY.posetgen_design_cell(design::Ptr{Cvoid}, cell::Csize_t, output::Ref{Ptr{Cchar}})::Int32
        end)
        instance = asked(Ptr{Cvoid}) do output
            @ccall LIBRARY.posetgen_problems_next(drawing::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
        end
        try
            Problem(instance, levels)
        finally
            @ccall LIBRARY.posetgen_instance_free(instance::Ptr{Cvoid})::Cvoid
        end
    end
end
