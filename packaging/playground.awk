# Makes the playground from the replay's page. Standard input is the WebAssembly module in base64.
function print_file(file,    line) {
    while ((getline line <file) > 0) print line
}

{ sub(/fslab replay/, "fslab playground"); sub(/\/\* recording \*\//, "null") }

$0 == "/* style */" {
    print_file("src/cmput379/replay/replay_page.css")
    print_file("src/cmput379/playground/playground.css")
    next
}

$0 == "<main>" { print_file("src/cmput379/playground/playground.html") }

$0 == "/* program */" {
    print_file("src/cmput379/replay/replay_page.js")
    printf "const EXAMPLE = `"
    print_file("examples/demo.txt")
    printf "`;\nconst WASM_BASE64 = `"
    print_file("-")
    print "`;"
    print_file("src/cmput379/playground/playground.js")
    next
}

{ print }
