# Finding the shared library, or building it, as part of the module Posetgen.

import LibGit2, Libdl, TOML

const PACKAGE = dirname(@__DIR__)
const FILE = Sys.iswindows() ? "posetgen.dll" : "libposetgen.$(Libdl.dlext)"

# It is set at each load, and so never precompiled.
LIBRARY::String = ""

function __init__()
    named = get(ENV, "POSETGEN_LIBRARY", "")
    global LIBRARY = !isempty(named) ? named : is_installed() ? FILE : built()
    return nothing
end

"Whether the loader finds a library that is recent enough."
function is_installed()::Bool
    library = Libdl.dlopen(FILE; throw_error = false)
    return library !== nothing && Libdl.dlsym(library, :posetgen_instance_gantt; throw_error = false) !== nothing
end

function built()::String
    checkout = dirname(dirname(PACKAGE))
    isfile(joinpath(checkout, "include", "posetgen.h")) && return build(checkout, joinpath(checkout, "target", "julia-library"))
    # Pkg installs this folder alone, under a name that changes with its contents.
    kept = joinpath(first(DEPOT_PATH), "posetgen", "$(basename(PACKAGE))-$(Sys.MACHINE)", FILE)
    isfile(kept) && return kept
    mktempdir(mkpath(dirname(kept))) do scratch
        source = joinpath(scratch, "source")
        fetch_source(source)
        Base.Filesystem.rename(build(source, joinpath(scratch, "target")), kept)
    end
    return kept
end

"Clones the repository that Pkg took the package from. A later commit of it serves as well."
function fetch_source(folder::String)::Nothing
    for project in filter(isfile, Base.load_path())
        manifest = Base.project_file_manifest_path(project)
        manifest === nothing && continue
        for entry in get(get(TOML.parsefile(manifest), "deps", Dict()), "Posetgen", [])
            haskey(entry, "repo-url") || continue
            url, revision = entry["repo-url"], get(entry, "repo-rev", "HEAD")
            beside = joinpath(dirname(manifest), url)
            LibGit2.with(LibGit2.clone(isdir(beside) ? beside : url, folder)) do repository
                branch = LibGit2.lookup_branch(repository, "origin/$revision", true)
                commit = LibGit2.GitCommit(repository, branch === nothing ? "$revision^{commit}" : "origin/$revision")
                LibGit2.checkout!(repository, string(LibGit2.GitHash(commit)))
            end
            return nothing
        end
    end
    error("Posetgen cannot tell where its Rust source is: add it with Pkg.add(url = …, subdir = …), or set POSETGEN_LIBRARY")
end

function build(source::String, target::String)::String
    tools = joinpath(get(ENV, "CARGO_HOME", joinpath(homedir(), ".cargo")), "bin")
    cargo = something(Sys.which("cargo"), Sys.which(joinpath(tools, "cargo")), "")
    isempty(cargo) && error("Posetgen is built with cargo: install Rust 1.95 or later from https://rustup.rs, or set POSETGEN_LIBRARY")
    host = match(r"host: (\S+)", read(`$cargo -vV`, String))[1]
    made = joinpath(target, host, "release", FILE)
    isfile(made) || @info "Posetgen is building its library with cargo, which takes a few minutes once"
    command = `$cargo build --quiet --release --locked --lib --no-default-features --features capi --target $host --target-dir $target`
    run(Cmd(command; dir = source))
    return made
end
