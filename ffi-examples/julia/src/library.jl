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
    # Pkg installs this folder alone, and its name stays the same when only the Rust source changes.
    url, revision = origin()
    commit = something(commit_in_the_depot(url, revision), revision)
    name = "$(basename(PACKAGE))-$(replace(commit, '/' => '-'))-$(Sys.MACHINE)"
    kept = joinpath(first(DEPOT_PATH), "posetgen", name, FILE)
    isfile(kept) && return kept
    mktempdir(mkpath(dirname(kept))) do scratch
        source = joinpath(scratch, "source")
        LibGit2.with(LibGit2.clone(url, source)) do repository
            found = commit_of(repository, commit)
            found === nothing && error("Posetgen cannot find the revision $commit in $url: run Pkg.update()")
            LibGit2.checkout!(repository, found)
        end
        Base.Filesystem.rename(build(source, joinpath(scratch, "target")), kept)
    end
    return kept
end

"The repository that Pkg took the package from, and the branch, tag or commit that it follows."
function origin()::Tuple{String, String}
    for project in filter(isfile, Base.load_path())
        manifest = Base.project_file_manifest_path(project)
        manifest === nothing && continue
        for entry in get(get(TOML.parsefile(manifest), "deps", Dict()), "Posetgen", [])
            haskey(entry, "repo-url") || continue
            beside = joinpath(dirname(manifest), entry["repo-url"])
            return isdir(beside) ? realpath(beside) : entry["repo-url"], get(entry, "repo-rev", "HEAD")
        end
    end
    error("Posetgen cannot tell where its Rust source is: add it with Pkg.add(url = …, subdir = …), or set POSETGEN_LIBRARY")
end

"The commit that Pkg last fetched for a revision. It keeps a clone of each repository, and `Pkg.update` brings that up to date."
function commit_in_the_depot(url::String, revision::String)::Union{String, Nothing}
    for clones in filter(isdir, joinpath.(DEPOT_PATH, "clones")), folder in readdir(clones; join = true)
        isfile(joinpath(folder, "HEAD")) || continue
        commit = LibGit2.with(LibGit2.GitRepo(folder)) do repository
            cloned = LibGit2.getconfig(repository, "remote.origin.url", "")
            (isdir(cloned) ? realpath(cloned) : cloned) == url ? commit_of(repository, revision) : nothing
        end
        commit === nothing || return commit
    end
    return nothing
end

function commit_of(repository::LibGit2.GitRepo, revision::String)::Union{String, Nothing}
    for place in ("remotes/cache/heads/", "remotes/origin/", "", "remotes/cache/tags/")
        try
            return string(LibGit2.revparseid(repository, "$place$revision^{commit}"))
        catch failure
            failure isa LibGit2.GitError && failure.code == LibGit2.Error.ENOTFOUND || rethrow()
        end
    end
    return nothing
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
