// The licences of the npm packages that esbuild really put into the packaged bundles.
import fs from "node:fs";
import path from "node:path";

/** The build leaves esbuild's account of each bundle's inputs here. */
const METAFILES = path.join(".cache", "bundles");

function bundledPackageFolders(root, packagedFiles) {
  const outputs = fs
    .readdirSync(path.join(root, METAFILES))
    .flatMap((name) => Object.entries(JSON.parse(fs.readFileSync(path.join(root, METAFILES, name), "utf8")).outputs));
  const folders = outputs
    .filter(([output]) => packagedFiles.includes(output))
    .flatMap(([, { inputs }]) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([input]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  return [...new Set(folders)].map((folder) => path.resolve(root, folder));
}

function notice(folder) {
  const { name, version, license, author } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const texts = fs
    .readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  if (!license && texts.length === 0) throw new Error(`${name} is bundled, but names no licence.`);
  const body = texts.join("\n\n") || `By ${author?.name ?? author ?? "its authors"}. It ships no licence text.`;
  return `${name} ${version} (${license ?? "see below"})\n\n${body}\n`;
}

export function thirdPartyNotices(root, packagedFiles) {
  const notices = bundledPackageFolders(root, packagedFiles).map(notice).sort();
  return ["MatEq includes the following software.\n", ...notices].join(`\n${"-".repeat(80)}\n\n`);
}
