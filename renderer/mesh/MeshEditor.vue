<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { ref } from 'vue';
import { checkMeshBytes } from '#core/numerics/mesh/formats.ts';
import { type ImportedMesh, importMesh } from '#core/numerics/mesh/imported.ts';
import { pickFile } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import UiButton from '../ui/UiButton.vue';

defineOptions({ inheritAttrs: false });
const mesh = defineModel<ImportedMesh | null>({ required: true });
const busy = ref(false);

async function choose(): Promise<void> {
  const file = await pickFile('.msh,.obj,.stl');
  if (!file) return;
  checkMeshBytes(file.size, file.name);
  busy.value = true;
  try {
    mesh.value = importMesh(new Uint8Array(await file.arrayBuffer()), file.name);
  } finally {
    busy.value = false;
  }
}
</script>

<template>
  <FormRow label="Mesh file" help="Triangles in the plane or on a surface, from a Gmsh, OBJ or STL file.">
    <UiButton :icon="FileUp" :disabled="busy" @click="choose">Import a mesh…</UiButton>
  </FormRow>
  <p v-if="mesh" class="muted small summary">
    {{ mesh.source }} · {{ mesh.vertices }} vertices · {{ mesh.triangles }} triangles
    <template v-if="mesh.repairs"> · {{ mesh.repairs }}</template>
  </p>
</template>

<style scoped>
.summary {
  overflow-wrap: anywhere;
}
</style>
