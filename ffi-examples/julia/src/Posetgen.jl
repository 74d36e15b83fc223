"""
Uniformly random posets through posetgen's C ABI. Elements count from 1; posets are numbered from 0,
as everywhere else. The first load builds the library with cargo, unless `POSETGEN_LIBRARY` names one or
the loader finds one.
"""
module Posetgen

export Generator, PosetgenError, Problem, caveat, next_covers!, next_edges!, next_orders!, problems, seek!
export Chart, Judgement, gantt, judge, lower_bound

include("library.jl")

const DEFAULT = UInt32(255)
const RELATION_CLOSURE = UInt32(0)
const RELATION_EDGES = UInt32(2)
const STATISTIC_COVERS = UInt32(1)
const METHOD_UNIFORM = UInt32(0)
const METHOD_METROPOLIS = UInt32(1)
const METHOD_DAG = UInt32(2)
const METHOD_GRAPH_ORDER = UInt32(3)
const METHOD_LINEAR_ORDERS = UInt32(4)
const METHOD_RANGEN = UInt32(5)
const METHODS = (
    uniform = METHOD_UNIFORM,
    metropolis = METHOD_METROPOLIS,
    dag = METHOD_DAG,
    graph_order = METHOD_GRAPH_ORDER,
    linear_orders = METHOD_LINEAR_ORDERS,
    rangen = METHOD_RANGEN,
)
const CONSTRAINT_RELATIONS = UInt32(0)
const CONSTRAINT_COVERS = UInt32(1)
const CONSTRAINT_HEIGHT = UInt32(2)
const CONSTRAINT_WIDTH = UInt32(3)
const CONSTRAINT_MINIMAL = UInt32(4)
const CONSTRAINT_MAXIMAL = UInt32(5)
const CONSTRAINT_MAX_IN_DEGREE = UInt32(7)
const CONSTRAINT_MAX_OUT_DEGREE = UInt32(8)
const CONSTRAINT_EDGES = UInt32(9)
const CONSTRAINTS = (
    relations = CONSTRAINT_RELATIONS,
    covers = CONSTRAINT_COVERS,
    height = CONSTRAINT_HEIGHT,
    width = CONSTRAINT_WIDTH,
    minimal = CONSTRAINT_MINIMAL,
    maximal = CONSTRAINT_MAXIMAL,
    max_in_degree = CONSTRAINT_MAX_IN_DEGREE,
    max_out_degree = CONSTRAINT_MAX_OUT_DEGREE,
    edges = CONSTRAINT_EDGES,
)

struct PosetgenError <: Exception
    status::Int32
    message::String
end

Base.showerror(io::IO, error::PosetgenError) = print(io, "posetgen: ", error.message)

function check(status::Int32)
    status == 0 && return nothing
    message = @ccall LIBRARY.posetgen_last_error()::Cstring
    # fatou-ignore discouraged-function: the message is copied before any other call
    throw(PosetgenError(status, unsafe_string(message)))
end

"The output of a C function, which `call` passes a reference for."
function asked(call::Function, ::Type{T})::T where {T}
    output = Ref{T}()
    check(call(output))
    return output[]
end

"Both ends of a constraint, included."
ends(::Symbol, value::Real) = (value, value)
ends(::Symbol, pair::Tuple{Real,Real}) = pair
function ends(name::Symbol, range::Any)
    range isa AbstractRange && step(range) == 1 && return (first(range), last(range))
    throw(ArgumentError("$name takes a number or a range like 4:6, not $range; several levels go with problems"))
end

"Options for posets like the network of a file."
function options_like(path::String, seed::Integer)::Ptr{Cvoid}
    paths = [path]
    sample = asked(Ptr{Cvoid}) do output
        @ccall LIBRARY.posetgen_sample_read(paths::Ptr{Cstring}, 1::Csize_t, DEFAULT::UInt32, output::Ref{Ptr{Cvoid}})::Int32
    end
    poset = C_NULL
    try
        poset = asked(Ptr{Cvoid}) do output
            @ccall LIBRARY.posetgen_sample_poset(sample::Ptr{Cvoid}, 0::UInt64, output::Ref{Ptr{Cvoid}})::Int32
        end
        return asked(Ptr{Cvoid}) do output
            @ccall LIBRARY.posetgen_options_like(poset::Ptr{Cvoid}, seed::UInt64, output::Ref{Ptr{Cvoid}})::Int32
        end
    finally
        @ccall LIBRARY.posetgen_poset_free(poset::Ptr{Cvoid})::Cvoid
        @ccall LIBRARY.posetgen_sample_free(sample::Ptr{Cvoid})::Cvoid
    end
end

"Calls `use` with the C options for the keywords of `Generator`. In place of n, a path stands for its network's shape."
function with_options(
    use::Function,
    n::Union{Integer,String};
    seed::Integer,
    stream::Integer = 1,
    method::Symbol = :uniform,
    order_strength::Union{Real,Nothing} = nothing,
    unlabelled::Bool = false,
    natural::Bool = false,
    connected::Bool = false,
    steps::Union{Integer,Nothing} = nothing,
    sweeps::Union{Integer,Nothing} = nothing,
    p::Union{Real,Nothing} = nothing,
    dimension::Union{Integer,Nothing} = nothing,
    threads::Integer = 1,
    constraints...,
)
    code = get(METHODS, Symbol(replace(string(method), '-' => '_'))) do
        throw(ArgumentError("unknown method $method: choose from $(join(keys(METHODS), ", "))"))
    end
    options = n isa String ? options_like(n, seed) : asked(Ptr{Cvoid}) do output
        @ccall LIBRARY.posetgen_options_new(n::Csize_t, seed::UInt64, output::Ref{Ptr{Cvoid}})::Int32
    end
    try
        check(@ccall LIBRARY.posetgen_options_set_stream(options::Ptr{Cvoid}, stream::UInt32)::Int32)
        check(@ccall LIBRARY.posetgen_options_set_method(options::Ptr{Cvoid}, code::UInt32)::Int32)
        check(@ccall LIBRARY.posetgen_options_set_unlabelled(options::Ptr{Cvoid}, unlabelled::Int32)::Int32)
        check(@ccall LIBRARY.posetgen_options_set_natural(options::Ptr{Cvoid}, natural::Int32)::Int32)
        check(@ccall LIBRARY.posetgen_options_set_threads(options::Ptr{Cvoid}, threads::Csize_t)::Int32)
        if order_strength !== nothing
            check(@ccall LIBRARY.posetgen_options_set_order_strength(options::Ptr{Cvoid}, order_strength::Cdouble)::Int32)
        end
        connected && check(@ccall LIBRARY.posetgen_options_set_connected(options::Ptr{Cvoid}, connected::Int32)::Int32)
        sweeps === nothing || check(@ccall LIBRARY.posetgen_options_set_sweeps(options::Ptr{Cvoid}, sweeps::UInt64)::Int32)
        p === nothing || check(@ccall LIBRARY.posetgen_options_set_p(options::Ptr{Cvoid}, p::Cdouble)::Int32)
        dimension === nothing || check(@ccall LIBRARY.posetgen_options_set_dimension(options::Ptr{Cvoid}, dimension::UInt64)::Int32)
        if steps !== nothing
            check(@ccall LIBRARY.posetgen_options_set_steps(options::Ptr{Cvoid}, steps::UInt64)::Int32)
        end
        for (name, range) in constraints
            haskey(CONSTRAINTS, name) || throw(ArgumentError("unknown constraint $name"))
            which = CONSTRAINTS[name]
            low, most = ends(name, range)
            least = name in (:max_in_degree, :max_out_degree) ? 0 : low
            check(@ccall LIBRARY.posetgen_options_set_constraint(options::Ptr{Cvoid}, which::UInt32, least::Csize_t, most::Csize_t)::Int32)
        end
        return use(options)
    finally
        @ccall LIBRARY.posetgen_options_free(options::Ptr{Cvoid})::Cvoid
    end
end

"""
    Generator(n; seed, stream = 1, method = :uniform, order_strength = nothing, unlabelled = false, natural = false,
              connected = false, steps = nothing, sweeps = nothing, p = nothing, dimension = nothing, threads = 1,
              constraints...)

Draws posets on `n` elements. It is an endless iterator over `next_covers!`, and a copy goes on by itself.
One task may use it at a time. `covers`, `height`, `width`, `minimal`,
`maximal` and, for `:dag`, `edges` take a number or a range like `4:6`; `relations`, `max_in_degree`
and `max_out_degree` take a number. It warns if the sample may not be uniform.
"""
mutable struct Generator
    handle::Ptr{Cvoid}
    n::Int

    Generator(handle::Ptr{Cvoid}, n::Int) = finalizer(release!, new(handle, n))
end

function Generator(n::Integer; law...)
    handle = with_options(n; law...) do options
        asked(Ptr{Cvoid}) do output
            @ccall LIBRARY.posetgen_generator_new(options::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
        end
    end
    generator = Generator(handle, Int(n))
    warning = caveat(generator)
    isempty(warning) || @warn warning
    return generator
end

function Base.copy(generator::Generator)::Generator
    handle = asked(Ptr{Cvoid}) do output
        @ccall LIBRARY.posetgen_generator_clone(generator::Ptr{Cvoid}, output::Ref{Ptr{Cvoid}})::Int32
    end
    return Generator(handle, generator.n)
end

Base.deepcopy_internal(generator::Generator, seen::IdDict)::Generator = get!(() -> copy(generator), seen, generator)

Base.iterate(generator::Generator, ::Nothing = nothing) = (next_covers!(generator), nothing)
Base.IteratorSize(::Type{Generator}) = Base.IsInfinite()
Base.eltype(::Type{Generator}) = Vector{Tuple{Int,Int}}
Base.isdone(::Generator, ::Nothing = nothing) = false

function release!(generator::Generator)
    @ccall LIBRARY.posetgen_generator_free(generator::Ptr{Cvoid})::Cvoid
    generator.handle = C_NULL
    return nothing
end

# Passing the object, not its handle, keeps it alive during a call.
Base.unsafe_convert(::Type{Ptr{Cvoid}}, generator::Generator) = generator.handle

"Why the posets may not be uniform; empty if there is no such reason."
function caveat(generator::Generator)::String
    lent = Ref{Ptr{Cvoid}}(C_NULL)
    made = Ref{Ptr{Cchar}}(C_NULL)
    GC.@preserve generator begin
        check(@ccall LIBRARY.posetgen_generator_spec(generator::Ptr{Cvoid}, lent::Ref{Ptr{Cvoid}})::Int32)
        spec = lent[]
        check(@ccall LIBRARY.posetgen_spec_caveat(spec::Ptr{Cvoid}, made::Ref{Ptr{Cchar}})::Int32)
    end
    return taken(made[])
end

function taken(text::Ptr{Cchar})::String
    # fatou-ignore discouraged-function: the string is ours until the next line frees it
    copied = unsafe_string(text)
    @ccall LIBRARY.posetgen_string_free(text::Ptr{Cchar})::Cvoid
    return copied
end

"Makes poset number `k` the next one."
function seek!(generator::Generator, k::Integer)
    check(@ccall LIBRARY.posetgen_generator_seek(generator::Ptr{Cvoid}, k::UInt64)::Int32)
    return generator
end

"The next poset's Hasse diagram: `(i, j)` says that `j` covers `i`."
function next_covers!(generator::Generator)::Vector{Tuple{Int,Int}}
    lent = Ref{Ptr{Cvoid}}(C_NULL)
    covers = Ref{Csize_t}(0)
    # The poset is borrowed from the generator, which must outlive its last use.
    ends = GC.@preserve generator begin
        check(@ccall LIBRARY.posetgen_generator_next(generator::Ptr{Cvoid}, lent::Ref{Ptr{Cvoid}})::Int32)
        poset = lent[]
        check(@ccall LIBRARY.posetgen_poset_statistic(poset::Ptr{Cvoid}, STATISTIC_COVERS::UInt32, covers::Ref{Csize_t})::Int32)
        buffer = Matrix{UInt32}(undef, 2, Int(covers[]))
        items = length(buffer)
        check(@ccall LIBRARY.posetgen_poset_cover_edges(poset::Ptr{Cvoid}, buffer::Ptr{UInt32}, items::Csize_t)::Int32)
        buffer
    end
    return [(Int(ends[1, e]) + 1, Int(ends[2, e]) + 1) for e in axes(ends, 2)]
end

"The next `count` strict orders: entry `[i, j, k]` says that `i < j` in the `k`th."
next_orders!(generator::Generator, count::Integer)::BitArray{3} = next_rows!(generator, count, RELATION_CLOSURE)

"The next `count` DAGs of method `:dag`: entry `[i, j, k]` says that the `k`th has an edge from `i` to `j`."
next_edges!(generator::Generator, count::Integer)::BitArray{3} = next_rows!(generator, count, RELATION_EDGES)

function next_rows!(generator::Generator, count::Integer, relation::UInt32)::BitArray{3}
    n = generator.n
    rows = Array{UInt64}(undef, cld(n, 64), n, count)
    words = length(rows)
    check(@ccall LIBRARY.posetgen_generator_fill(generator::Ptr{Cvoid}, count::Csize_t, relation::UInt32, rows::Ptr{UInt64}, words::Csize_t)::Int32)
    return BitArray([isodd(rows[cld(j, 64), i, k] >> ((j - 1) % 64)) for i in 1:n, j in 1:n, k in 1:count])
end

include("problems.jl")
include("judge.jl")

end
