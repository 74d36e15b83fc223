# For `include`, where the package is not wanted.
include(joinpath(@__DIR__, "src", "Posetgen.jl"))
